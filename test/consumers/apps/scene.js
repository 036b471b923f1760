// What each app does once it has Tone and the package, however it came by them.
globalThis.playScene = async function (Tone, { FireTexture, ImpactSynth, PartialsSynth }) {
  const build = () => [
    new FireTexture({ seed: 1 }).start(),
    new ImpactSynth({ seed: 2 }).triggerAttack("C6"),
    new PartialsSynth({ seed: 3 }).triggerAttackRelease("A3", 1),
  ];
  // One render each, because the browser adds up three sources in no fixed order, which moves the last bit.
  const samples = [];
  for (const index of [0, 1, 2]) {
    const buffer = await Tone.Offline(() => void build()[index].toDestination(), 0.1, 1, 44100);
    samples.push(...buffer.getChannelData(0));
  }
  await Tone.start();
  const statuses = await Promise.all(build().map((node) => node.toDestination().status()));
  return { samples, simd: statuses[0].simd };
};
