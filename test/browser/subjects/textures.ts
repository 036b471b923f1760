import { FireTexture, RainTexture, WaveTexture, WindTexture } from "tone-spectral";

function subject(name, Texture, signals, options) {
  return {
    name,
    create: (given) => new Texture(given),
    play: (node, time, duration) => node.start(time, 0, duration),
    signals: { intensity: 0.75, width: 0.25, ...signals },
    options: { fadeIn: 0.01, fadeOut: 0.05, ...options },
  };
}

export const subjects = [
  subject(
    "FireTexture",
    FireTexture,
    { combustion: 0.5, hiss: 2, crackle: 0.75, crackleRate: 50 },
    { preset: "fireplace" },
  ),
  subject("WindTexture", WindTexture, { gustiness: 0.25, whistle: 0.75, rustle: 0.5 }, { preset: "howl" }),
  subject("RainTexture", RainTexture, { bed: 0.5, drops: 0.75, dropRate: 200 }, { preset: "pond", surface: "roof" }),
  subject("WaveTexture", WaveTexture, { period: 2, foam: 0.75 }, { preset: "lapping" }),
];
