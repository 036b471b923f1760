// What each app does once it has Tone and the package, however it came by them.
globalThis.playScene = async function (Tone, { FireTexture, ImpactSynth, PartialsSynth }) {
  const build = () => [
    new FireTexture({ seed: 1 }).toDestination().start(),
    new ImpactSynth({ seed: 2 }).toDestination().triggerAttack("C6"),
    new PartialsSynth({ seed: 3 }).toDestination().triggerAttackRelease("A3", 1),
  ];
  const buffer = await Tone.Offline(() => void build(), 0.2, 1, 44100);
  await Tone.start();
  const statuses = await Promise.all(build().map((node) => node.status()));
  return { samples: Array.from(buffer.getChannelData(0)), simd: statuses[0].simd };
};
