// The two sounds of the papers, as options for `renderBands`.
import { type Layout, layoutCentres, nearestBand } from "../../src/engine/bands/layouts.js";
import { Random } from "../../src/math/random.js";

const RATE = 44100;

/** Hz, and the rate at which the amplitude decays, per second. The papers give no levels, so all start at 1. */
export const GLASS_MODES = [
  [1051, 4.948],
  [1849, 6.397],
  [3388, 10.78],
  [5339, 21.26],
  [7606, 47.49],
  [10163, 110.4],
];

/** The gain of a mode on one sample. */
export const glassGain = (decay: number, sample: number, onset: number) =>
  sample < onset ? 0 : Math.exp((-decay * (sample - onset)) / RATE);

/** A row of gains for every sample, so that the strike is a true step. */
export function glass(layout: Layout, length: number, onset: number) {
  const centres = layoutCentres(layout);
  const bands = GLASS_MODES.map(([hz]) => nearestBand(centres, hz));
  const gains = Array.from({ length: length + 1 }, (_, sample) => {
    const row = new Float32Array(centres.length);
    GLASS_MODES.forEach(([, decay], mode) => (row[bands[mode]] = glassGain(decay, sample, onset)));
    return row;
  });
  return { scene: { layout, gains, frameInterval: 1 / RATE }, bands };
}

export const FIRE_FRAME_SAMPLES = 16;

/** The subband paper's three parts, at the levels given. It names their frequencies; the rest is our choice. */
export function fire(seconds: number, { combustion = 1, hiss = 1, crackle = 1 } = {}) {
  const centres = layoutCentres("erb");
  const frameInterval = FIRE_FRAME_SAMPLES / RATE;
  const random = new Random(1);
  const gains = Array.from({ length: Math.round(seconds / frameInterval) + 1 }, (_, frame) => {
    const row = new Float32Array(centres.length);
    const time = frame * frameInterval;
    row[1] = row[2] = 6 * combustion * (1 + 0.4 * Math.sin(19 * time) * Math.sin(5 * time));
    row[nearestBand(centres, 5000)] = 0.8 * hiss * (1 + 0.6 * Math.sin(3 * time));
    row[nearestBand(centres, 7500)] = 0.5 * hiss * (1 + 0.6 * Math.cos(4 * time));
    return row;
  });
  const crackleFrames: number[] = [];
  for (let time = 0.1; time < seconds - 0.05; time += 0.04 + 0.1 * random.exponential()) {
    const [first, level] = [Math.round(time / frameInterval), crackle * random.between(1, 3)];
    crackleFrames.push(first);
    for (let age = 0; age * frameInterval < 0.01; age++) {
      const gain = level * Math.exp((-age * frameInterval) / 0.001);
      for (let band = 12; band < centres.length; band++)
        gains[first + age][band] = Math.hypot(gains[first + age][band], gain);
    }
  }
  return { scene: { gains, frameInterval }, crackleFrames };
}
