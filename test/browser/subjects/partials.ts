import { PartialsSynth, PolyPartialsSynth } from "tone-spectral";

const shared = {
  play: (node, time, duration) => node.triggerAttackRelease("A2", duration, time),
  signals: {
    detune: 30,
    inharmonicity: 0.001,
    bandwidth: 0.25,
    spread: 20,
    noise: 0.125,
    vibrato: 20,
    vibratoRate: 6,
    jitter: 8,
    shimmer: 0.5,
    scoop: 50,
    unisonDetune: 16,
    tremolo: 0.25,
    noiseResonance: 0.5,
    overblow: 500,
  },
};

const options = {
  partialCount: 60,
  phases: "random",
  deviation: [
    [1, 0],
    [60, 20],
  ],
  phaseEnvelope: [[1, 1]],
  keyframes: [
    { time: 0, shape: "flat" },
    { time: "4n", shape: "pink" },
  ],
  noiseSpectrum: { shapes: ["brown"], tilt: 1 },
  envelope: { attack: 0.01, sustain: 0.5 },
  evenLoudness: true,
  chirps: false,
  unison: 2,
};

export const subjects = [
  {
    ...shared,
    name: "PartialsSynth",
    create: (settings) => new PartialsSynth(settings),
    options: { ...options, portamento: 0.1 },
  },
  {
    ...shared,
    name: "PolyPartialsSynth",
    create: (settings) => new PolyPartialsSynth(settings),
    options: { ...options, maxPolyphony: 8 },
  },
];
