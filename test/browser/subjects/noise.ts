import { NoiseBandSynth } from "tone-spectral";

export const subjects = [
  {
    name: "NoiseBandSynth",
    create: (options) => new NoiseBandSynth(options),
    play: (node, time, duration) => node.triggerAttackRelease(duration, time),
    signals: { width: 0.5 },
    options: { envelope: { attack: 0.02, sustain: 0.5 } },
  },
];
