// Meters for the calls of the animals.
import { Renderer } from "../../src/engine/renderer.js";
import { BIRD_ENGINE, FROG_ENGINE, INSECT_ENGINE, textureEngine } from "../../src/textures/index.js";
import { powerSpectrum } from "./meters.js";
import { meanHz, soundingSpans } from "./recipes.js";
import { START } from "./textures.js";

const RATE = 44100;

export const ANIMALS = { bird: BIRD_ENGINE, insect: INSECT_ENGINE, frog: FROG_ENGINE };

export const percentiles = (values) => {
  const sorted = [...values].sort((a, b) => a - b);
  return [0.1, 0.5, 0.9].map((share) => sorted[Math.floor(share * sorted.length)]);
};

/** The nearest caller of one kind, with no rests, reverb or beds, so that it is silent between its syllables. */
export function solo({ version, signals }, caller, seconds, options = {}) {
  const engine = textureEngine({ version, signals, callers: [{ ...caller, count: 1, bout: undefined }] });
  return new Renderer(engine, { seed: 1, ...options }).send(START).render(seconds).left;
}

/** Calls that are `pause` seconds or more apart, each with its pulses or syllables. The last may be cut short, and is left out. */
export function callsIn(samples, pause) {
  const calls = [];
  for (const span of soundingSpans(samples)) {
    if (calls.length === 0 || span.start - calls.at(-1).at(-1).end > pause * RATE) calls.push([]);
    calls.at(-1).push(span);
  }
  return calls.slice(0, -1);
}

export const callsPerSecond = (calls) => (RATE * (calls.length - 1)) / (calls.at(-1)[0].start - calls[0][0].start);

/** The median over all calls. */
export function pulsesPerSecond(calls) {
  return percentiles(calls.flatMap((call) => call.slice(1).map(({ start }, i) => RATE / (start - call[i].start))))[1];
}

/** The strongest frequency, and the width of all that comes within 10 dB of it. */
export function carrier(samples, size = 1024) {
  const power = [...powerSpectrum(samples, size)];
  const most = Math.max(...power);
  const isStrong = (value) => value > most / 10;
  const bins = power.findLastIndex(isStrong) + 1 - power.findIndex(isStrong);
  return { hz: (power.indexOf(most) * RATE) / size, width: (bins * RATE) / size };
}

/** The 10th, 50th and 90th percentiles of a bird's song. Pitches and slopes are taken in frames of 4 ms. */
export function songFigures(takes) {
  const [phrase, syllable, gap, kHz, slope] = [[], [], [], [], []];
  const FRAME = 176;
  for (const samples of takes) {
    for (const call of callsIn(samples, 0.25)) {
      phrase.push((call.at(-1).end - call[0].start) / RATE);
      call.forEach(({ start, end }, i) => {
        syllable.push((1000 * (end - start)) / RATE);
        if (i > 0) gap.push((1000 * (start - call[i - 1].end)) / RATE);
        for (let at = start; at + FRAME <= end; at += FRAME) {
          kHz.push(meanHz(samples, { start: at, end: at + FRAME }) / 1000);
          if (at > start) slope.push((Math.abs(kHz.at(-1) - kHz.at(-2)) * RATE) / FRAME);
        }
      });
    }
  }
  return Object.fromEntries(
    Object.entries({ phrase, syllable, gap, kHz, slope }).map(([name, values]) => [name, percentiles(values)]),
  );
}
