// What version-1.tsm was written from. Neither may ever change.
const ramp = (length, value) => Array.from({ length }, (_, i) => value(i));

export const VERSION_1_MODEL = {
  duration: 0.75,
  tracks: [
    {
      times: ramp(40, (i) => 0.01 + 0.0125 * i),
      frequencies: ramp(40, (i) => 440 + 6 * Math.sin(i / 2)),
      amplitudes: ramp(40, (i) => (i === 0 ? 0 : 0.3 * 0.9 ** i)),
      phases: ramp(40, (i) => 3 * Math.sin(i)),
    },
    { times: [0, 0.3, 0.75], frequencies: [9000, 1234.5, 0], amplitudes: [0.01, 2, 0], noisiness: [0, 0.25, 1] },
  ],
  noise: {
    edges: [20, 300, 4000, 16000],
    interval: 0.05,
    levels: ramp(48, (i) => (i === 7 ? 0 : 0.01 * (1.5 + Math.sin(i)))),
    makeUp: [0, 0.2, 1],
  },
  transients: [
    { time: 0.1, sampleRate: 44100, samples: ramp(150, (i) => 0.5 * Math.exp(-i / 30) * Math.sin(0.7 * i)) },
    { time: 0.5, sampleRate: 8000, samples: ramp(32, (i) => 0.1 * Math.cos(i * i)), lowCutHz: 120 },
  ],
};
