import { SpectralFilter, Vocoder } from "tone-spectral";
import { playNoise } from "./input.js";

export const subjects = [
  {
    name: "SpectralFilter",
    isEffect: true,
    create: (options) => new SpectralFilter(options),
    play: playNoise,
    signals: { wet: 0.75, freeze: 0.25 },
    options: {},
  },
  {
    name: "Vocoder",
    isEffect: true,
    create: (options) => new Vocoder(options),
    play: playNoise,
    signals: { wet: 0.75, noise: 0.5, attack: 0.0078125, release: 0.03125, formant: 100 },
    options: {},
  },
];
