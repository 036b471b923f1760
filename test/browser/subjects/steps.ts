import { FootstepSynth } from "tone-spectral";
import { PLACE } from "./place.js";

export const subjects = [
  {
    name: "FootstepSynth",
    // A splash lasts until the next step, so there is always something to measure.
    create: (options) => new FootstepSynth({ surface: "water", fadeOut: 0.1, ...options }),
    play: (node, time, duration) => node.start(time, 0, duration),
    signals: { speed: 3, weight: 100, occlusion: 0.25 },
    options: { surface: "gravel", shoe: "heel", fadeOut: 0.05, ...PLACE },
  },
];
