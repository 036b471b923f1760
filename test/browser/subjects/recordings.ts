import { RecordedTexture, SpectralPlayer, SpectralSampler } from "tone-spectral";
import { PLACE } from "./place.js";

const track = (hz, amplitude) => ({ times: [0, 8], frequencies: [hz, hz], amplitudes: [amplitude, amplitude] });
const click = (time) => ({
  time,
  sampleRate: 48000,
  samples: Array.from({ length: 200 }, (_, i) => 0.25 * Math.exp(-i / 40) * Math.sin(0.6 * i + 0.1)),
});

/** All three parts, both low and high. */
const model = {
  duration: 8,
  tracks: [track(500, 0.05), track(4000, 0.03)],
  noise: { edges: [100, 1000, 10000], interval: 1, levels: [0.03, 0.03] },
  transients: Array.from({ length: 160 }, (_, i) => click(0.02 + i / 20)),
};

// A player counts a duration in the model's time, so the stop holds it to the clock.
const play = (node, time, duration) => node.start(time, 0, duration).stop(time + duration);

export const subjects = [
  {
    name: "SpectralPlayer",
    create: (options) => new SpectralPlayer({ model, ...options }),
    play,
    signals: { playbackRate: 0.75, detune: 100, density: 0.5, tonal: 0.5, noise: 0.75, transients: 1.5 },
    options: {
      loop: true,
      loopStart: 0.1,
      loopEnd: 0.3,
      fadeIn: 0.01,
      fadeOut: 0.05,
      preserveFormants: true,
      reverse: true,
    },
  },
  {
    name: "RecordedTexture",
    create: (options) => new RecordedTexture({ model, ...options }),
    play,
    signals: { intensity: 0.75, width: 0.25, eventRate: 2, occlusion: 0.25 },
    options: { fadeIn: 0.01, fadeOut: 0.05, ...PLACE },
  },
  {
    name: "SpectralSampler",
    create: (options) => new SpectralSampler({ url: { ...model, duration: 2, pitch: 500 }, ...options }),
    play: (node, time, duration) => node.triggerAttackRelease(500, duration, time),
    signals: { morph: 0.5, detune: 100, playbackRate: 0.75, tonal: 0.5, noise: 0.75 },
    options: { attack: 0.01, release: 0.05, curve: "linear", maxPolyphony: 4, preserveFormants: false, sustain: false },
  },
];
