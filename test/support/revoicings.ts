// The changelog's revoicings, and how much further than usual each lets a sound move from an earlier release's record.

/** `after` is the last release with the old sound. `of` is matched against a program's code, or a node's name and options. */
const REVOICINGS = [
  // Fire is 2 to 5 dB softer.
  { after: "0.1.0", of: /FireTexture|FIRE_ENGINE/, levelDb: 6 },
  // The other textures, and the materials, are at about their old loudness.
  { after: "0.1.0", of: /(Wind|Rain|Wave)Texture|"(metal|wood|ceramic)"/, levelDb: 3 },
  { after: "0.1.0", of: /"(flute|choir)"/, octaves: 1.5 },
  // The noise of a recording is kept, and can outlast its modes.
  { after: "0.1.0", of: /await analyzeImpact/, levelDb: 3, end: 6 },
  // Rubbing was far louder than rolling and scraping, and now matches them. Its tail is lost under theirs sooner.
  { after: "0.2.0", of: /"rub"/, levelDb: 20, end: 1 },
  // These textures were matched to recordings, with new spectra at about their old loudness.
  {
    after: "0.2.0",
    of: /(Wind|Rain|Wave|Stream|Thunder)Texture|(WIND|RAIN|WAVE|STREAM|THUNDER)_ENGINE/,
    levelDb: 3,
    octaves: 1,
  },
  // Wind has its leaves back.
  { after: "0.2.0", of: /WindTexture|WIND_ENGINE/, octaves: 3 },
  // A struck recording is resampled, as in Tone.Sampler, so a lower note is longer and darker.
  { after: "0.2.0", of: /SpectralSampler\("recording.wav"\)/, levelDb: 3, octaves: 1, end: 1.5 },
  // The kit was rebalanced: the kick and the snare are louder, and the cymbals softer. Saved options keep their own modes.
  { after: "0.2.0", of: /kit\.strike\(/, levelDb: 6, octaves: 1.5 },
];

export function allowanceFor(version, text) {
  const allowed = {};
  for (const { after, of, ...limits } of REVOICINGS) {
    if (version.localeCompare(after, "en", { numeric: true }) > 0 || !of.test(text)) continue;
    for (const [name, limit] of Object.entries(limits)) allowed[name] = Math.max(allowed[name] ?? 0, limit);
  }
  return allowed;
}
