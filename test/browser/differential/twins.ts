// Each way to play one of our nodes, beside the class of Tone's that is played the same way. A new node joins here.
import * as Tone from "tone";
import * as Spectral from "tone-spectral";
import { SAMPLE_RATE } from "./tones.js";
import { staircase, staircaseBuffer, staircaseModel } from "./staircase.js";

/** Options that a score may set, and what they do to the sound. */
export interface Setting {
  options: object;
  /** For Tone's class, where its options differ. */
  toneOptions?: object;
  /** It can also be set through `.value`. */
  isSignal?: boolean;
  /**
   * `tail`: seconds to die away. `ratio`: of all pitches. `isSoft`: later notes are at least 10 dB down.
   * `playback`: a player's rate and loop.
   */
  effect: { tail?: number; ratio?: number; isSoft?: boolean; playback?: object };
}

export interface Twin {
  /** The names under which the two classes are exported. */
  node: string;
  tone: string;
  /** These make each sound at once, hold steady, and die away in `tail` seconds. */
  options: object;
  /** With a `url`, a class that plays a file loads it from there. */
  createTone(url?: string): object;
  /** For a node that can load its model: the options that name its address, and the same sound for Tone. */
  file?: { model: object; optionsFor(url: string): object; buffer?(): AudioBuffer };
  tail: number;
  /** Played with `triggerAttack` and its like, or with `start` and its like. */
  plays: "notes" | "starts";
  isPolyphonic?: boolean;
  releasesAllAtPitch?: boolean;
  /** A bare attack rings on, and `triggerRelease` damps all. */
  isStruck?: boolean;
  /** The amplitude of its sinusoid at velocity 1. Without one, it is noise. */
  amplitude?: number;
  recording?: { seconds: number; pitches: number[]; pitchAt(position: number): number };
  /** What is compared besides the sound. */
  reports: ("state" | "activeVoices" | "onstop" | "onsilence")[];
  settings: Setting[];
  /** Its part of the full run. */
  scoreCount: number;
}

const [SHORT, LONG] = [0.01, 0.15];
const tails = (optionsFor, toneOptionsFor = optionsFor) =>
  [SHORT, LONG].map((tail) => ({ options: optionsFor(tail), toneOptions: toneOptionsFor(tail), effect: { tail } }));
const releaseOf = (release) => ({ envelope: { release } });
const releases = tails(releaseOf);
const fades = tails((fadeOut) => ({ fadeOut }));
const octaves = [0, 1200].map((detune) => ({
  options: { detune },
  isSignal: true,
  effect: { ratio: 2 ** (detune / 1200) },
}));

const envelope = { attack: 0.002, decay: 0.01, sustain: 1, release: SHORT, releaseCurve: "linear" };
const sine = () => ({ oscillator: { type: "sine" }, envelope: { ...envelope } });
const HALF_SCALE_DB = -6.02;
/** A strike's `release` is its time to fall 60 dB, and it ends 80 dB down. */
const DAMPING_SHARE = 60 / 80;

const polySynth = {
  tone: "PolySynth",
  createTone: () => new Tone.PolySynth({ voice: Tone.Synth, options: sine(), volume: HALF_SCALE_DB }),
  tail: SHORT,
  plays: "notes",
  isPolyphonic: true,
  amplitude: 0.5,
  scoreCount: 70,
};

/** The same long sinusoid at B5, as a buffer and as a model. */
const SAMPLE_HZ = 440 * 2 ** (14 / 12);
const sampleModel = {
  duration: 1,
  tracks: [{ times: [0, 1], frequencies: [SAMPLE_HZ, SAMPLE_HZ], amplitudes: [0.5, 0.5] }],
};
let buffer;
function sampleBuffer() {
  buffer ??= new AudioBuffer({ length: 20 * SAMPLE_RATE, sampleRate: SAMPLE_RATE });
  const samples = buffer.getChannelData(0);
  if (samples[1] === 0) samples.set(samples.map((_, i) => 0.5 * Math.sin((2 * Math.PI * SAMPLE_HZ * i) / SAMPLE_RATE)));
  return buffer;
}

const noise = {
  tone: "Noise",
  createTone: () => new Tone.Noise({ fadeOut: SHORT }),
  tail: SHORT,
  plays: "starts",
  reports: ["state", "onstop"],
};

const noiseModel = {
  duration: 2,
  tracks: [],
  transients: [],
  noise: { edges: [100, 1000, 7000], interval: 1, levels: [0.05, 0.05] },
};
const inPlaceOfModel = (url) => ({ model: undefined, url });

function texture(node, options = {}) {
  return { ...noise, node, options: { fadeIn: 0.002, fadeOut: SHORT, ...options }, settings: fades, scoreCount: 24 };
}

export const twins: Twin[] = [
  {
    node: "PartialsSynth",
    tone: "Synth",
    options: { partials: [1], envelope },
    createTone: () => new Tone.Synth({ ...sine(), volume: HALF_SCALE_DB }),
    tail: SHORT,
    plays: "notes",
    amplitude: 0.5,
    reports: ["onsilence"],
    settings: [...releases, ...octaves],
    scoreCount: 80,
  },
  {
    node: "NoiseBandSynth",
    tone: "NoiseSynth",
    options: { envelope },
    createTone: () => new Tone.NoiseSynth({ envelope }),
    tail: SHORT,
    plays: "notes",
    reports: [],
    settings: releases,
    scoreCount: 50,
  },
  {
    ...polySynth,
    node: "PolyPartialsSynth",
    options: { partials: [1], envelope },
    reports: ["activeVoices"],
    settings: [...releases, ...octaves],
  },
  {
    ...polySynth,
    node: "SpectralSampler",
    tone: "Sampler",
    options: { urls: { B5: sampleModel }, attack: 0.002, release: SHORT },
    createTone: (url) =>
      new Tone.Sampler({ urls: { B5: url ?? sampleBuffer() }, attack: 0.002, release: SHORT, curve: "linear" }),
    file: { model: sampleModel, optionsFor: (url) => ({ urls: { B5: url } }), buffer: sampleBuffer },
    releasesAllAtPitch: true,
    reports: [],
    settings: tails((release) => ({ release })),
    scoreCount: 60,
  },
  {
    ...polySynth,
    node: "ImpactSynth",
    // A mode that hardly decays is a held sinusoid. It comes second, since `position` does not reach the first.
    options: {
      modes: [0, 1].map((gain) => ({ frequency: 1000, gain, decay: 1000 })),
      noise: 0,
      release: DAMPING_SHARE * SHORT,
    },
    isStruck: true,
    reports: [],
    settings: [
      ...tails((tail) => ({ release: DAMPING_SHARE * tail }), releaseOf),
      // At 0.9, the second mode is struck on its node.
      ...[0.9, 0.4].map((position) => ({
        options: { position },
        toneOptions: {},
        isSignal: true,
        effect: { isSoft: position === 0.9 },
      })),
    ],
  },
  {
    ...noise,
    node: "NoiseBandSynth",
    options: { envelope },
    settings: tails(releaseOf, (fadeOut) => ({ fadeOut })),
    scoreCount: 40,
  },
  {
    ...noise,
    node: "ContactSynth",
    options: { action: "scrape", speed: 4, roughness: 0, release: DAMPING_SHARE * SHORT, material: "metal" },
    settings: tails(
      (tail) => ({ release: DAMPING_SHARE * tail }),
      (fadeOut) => ({ fadeOut }),
    ),
    scoreCount: 24,
  },
  // A brisk walker's splashes leave no gaps.
  {
    ...noise,
    node: "FootstepSynth",
    options: { surface: "water", shoe: "bare", speed: 2, fadeOut: SHORT },
    settings: fades,
    scoreCount: 24,
  },
  texture("FireTexture"),
  texture("WindTexture"),
  texture("RainTexture"),
  texture("WaveTexture"),
  texture("StreamTexture"),
  // Between peals and calls, only the hush shows that it plays.
  texture("ThunderTexture", { distance: 100, hush: 4 }),
  texture("BirdTexture", { hush: 4 }),
  texture("InsectTexture", { hush: 4 }),
  texture("FrogTexture", { hush: 4 }),
  texture("CustomTexture", { recipe: Spectral.RainTexture.recipe }),
  { ...texture("RecordedTexture", { model: noiseModel }), file: { model: noiseModel, optionsFor: inPlaceOfModel } },
  {
    node: "SpectralPlayer",
    tone: "Player",
    options: { model: staircaseModel },
    createTone: (url) => new Tone.Player(url ?? staircaseBuffer()),
    file: { model: staircaseModel, optionsFor: inPlaceOfModel, buffer: staircaseBuffer },
    tail: 0,
    plays: "starts",
    amplitude: 0.5,
    recording: staircase,
    reports: ["state", "onstop"],
    settings: fades,
    scoreCount: 70,
  },
];

export const titleOf = (twin) => `${twin.node} as ${twin.tone}`;
export const createNode = (twin, url = undefined) =>
  new Spectral[twin.node]({ seed: 1, ...twin.options, ...(url && twin.file.optionsFor(url)) });
export const hasMethod = (twin, method) => method in Spectral[twin.node].prototype;
