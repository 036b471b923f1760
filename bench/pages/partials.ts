import * as Tone from "tone";
import { PartialsSynth, PolyPartialsSynth } from "tone-spectral";
import { offlineRace } from "../support/offline-race.js";

const COUNT = 1000;
/** All harmonics stay below 20 kHz, so none is skipped. */
const [FROM_HZ, TO_HZ] = [10, 19];

const native = (isGliding) => (context, seconds) => {
  const raw = context.rawContext;
  for (let harmonic = 1; harmonic <= COUNT; harmonic++) {
    const oscillator = new OscillatorNode(raw, { frequency: harmonic * FROM_HZ });
    if (isGliding)
      oscillator.frequency.setValueAtTime(harmonic * FROM_HZ, 0).linearRampToValueAtTime(harmonic * TO_HZ, seconds);
    oscillator.connect(new GainNode(raw, { gain: 0.1 / harmonic })).connect(raw.destination);
    oscillator.start(0);
  }
};

const ours = (isGliding) => (_, seconds) => {
  const synth = new PartialsSynth({ partialCount: COUNT }).toDestination().triggerAttack(FROM_HZ, 0);
  if (isGliding) synth.frequency.linearRampToValueAtTime(TO_HZ, seconds);
};

function chord() {
  const synth = new PolyPartialsSynth({ partialCount: 256, spectrum: { shapes: ["a", "i"] } }).toDestination();
  synth.triggerAttack([33, 37, 41, 49, 55, 62, 65, 73], 0);
  new Tone.LFO(0.3, 0, 1).start(0).connect(synth.spectrum.morph);
  new Tone.LFO(5, -20, 20).start(0).connect(synth.detune);
}

export default () =>
  offlineRace({
    nativeGliding: { build: native(true), seconds: 1 },
    gliding: { build: ours(true), seconds: 60 },
    nativeSteady: { build: native(false), seconds: 1 },
    steady: { build: ours(false), seconds: 30 },
    chord: { build: chord, seconds: 15 },
  });
