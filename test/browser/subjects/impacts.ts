import { ImpactSynth } from "tone-spectral";

export const subjects = [
  {
    name: "ImpactSynth",
    create: (options) => new ImpactSynth(options),
    // Struck twice, since a strike that a signal has damped cannot come back as a held note would.
    play(node, time, duration) {
      node.triggerAttackRelease("C5", duration, time);
      node.triggerAttackRelease("C5", duration / 2, time + duration / 2);
    },
    signals: { hardness: 0.75, position: 0.25, damping: 0.125, blur: 0.25, noise: 0.5, detune: 50 },
    options: { preset: "chime", material: "ceramic", body: "bell", note: "E5", release: 0.05, maxPolyphony: 8 },
  },
];
