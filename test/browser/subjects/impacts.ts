import { ContactSynth, ImpactSynth, Resonator } from "tone-spectral";
import { playNoise } from "./input.js";
import { PLACE } from "./place.js";

export const subjects = [
  {
    name: "ImpactSynth",
    create: (options) => new ImpactSynth(options),
    // Struck twice, since a strike that a signal has damped cannot come back as a held note would.
    play(node, time, duration) {
      node.triggerAttackRelease("C5", duration, time);
      node.triggerAttackRelease("C5", duration / 2, time + duration / 2);
    },
    signals: { hardness: 0.75, position: 0.25, damping: 0.125, blur: 0.25, noise: 0.5, detune: 50, occlusion: 0.25 },
    options: {
      preset: "chime",
      material: "ceramic",
      body: "bell",
      note: "E5",
      release: 0.05,
      maxPolyphony: 8,
      ...PLACE,
    },
  },
  {
    name: "ContactSynth",
    create: (options) => new ContactSynth({ material: "metal", action: "scrape", speed: 2, release: 0.1, ...options }),
    play: (node, time, duration) => node.start(time, 0, duration),
    signals: { speed: 3, force: 0.75, roughness: 0.25, damping: 0.125, detune: 50, pan: 0.25, occlusion: 0.25 },
    options: {
      preset: "chime",
      material: "ceramic",
      body: "bell",
      note: "E5",
      size: 1.5,
      action: "roll",
      release: 0.05,
      ...PLACE,
    },
  },
  {
    name: "Resonator",
    isEffect: true,
    create: (options) => new Resonator({ material: "metal", damping: 0.9, ...options }),
    play: playNoise,
    signals: { wet: 0.75, damping: 0.875, position: 0.25, detune: 50 },
    options: { preset: "chime", material: "ceramic", body: "bell", note: "E5" },
  },
];
