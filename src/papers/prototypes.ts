// Prototype filters for the filter banks: least stop-band energy, raised cosine, and the dual window.
import { IncrementalLeastSquares } from "./least-squares.js";

function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** The filter with a gain of 1 at 0 Hz and the least energy beyond `π / hop` (Marelli and others, section IV-C). */
export function leastStopBand(length: number, hop: number): Float64Array {
  const problem = new IncrementalLeastSquares();
  for (let i = 0; i < length; i++) {
    const stopBandProducts = Array.from({ length: i + 1 }, (_, j) => Number(i === j) - sinc((i - j) / hop) / hop);
    problem.add(stopBandProducts, 1);
  }
  const taps = problem.solve();
  const sum = taps.reduce((total, tap) => total + tap);
  return taps.map((tap) => tap / sum);
}

/** The pulse whose spectrum is a raised cosine of roll-off 1. It is 1 at time 0, and 0 at all other whole times. */
export function raisedCosinePulse(time: number): number {
  return sinc(2 * time) + (sinc(2 * time - 1) + sinc(2 * time + 1)) / 2;
}

/** The pulse of unit energy whose power spectrum is a raised cosine, with `time` in symbol periods. */
export function rootRaisedCosinePulse(time: number, rollOff: number): number {
  const edge = (sign: number): number => sinc(rollOff * time + sign / 4) * Math.cos(Math.PI * (time + sign / 4));
  return (1 - rollOff) * sinc((1 - rollOff) * time) + rollOff * (edge(1) + edge(-1));
}

/**
 * The synthesis prototype, as long as `analysis`, that best inverts it: Morris and Lu's biorthogonality conditions,
 * which separate into one small least-squares problem for each sample of the hop.
 */
export function dualPrototype(analysis: Float64Array, size: number, hop: number): Float64Array {
  const dual = new Float64Array(analysis.length);
  const reach = Math.ceil(analysis.length / size) - 1;
  const aliasProduct = (a: number, b: number): number => {
    let sum = 0;
    for (let shift = -reach * size; shift <= reach * size; shift += size) {
      sum += (analysis[a + shift] ?? 0) * (analysis[b + shift] ?? 0);
    }
    return sum;
  };
  for (let phase = 0; phase < hop; phase++) {
    const problem = new IncrementalLeastSquares();
    const taps: number[] = [];
    for (let tap = phase; tap < dual.length; tap += hop) {
      taps.push(tap);
      // A little diagonal loading picks the minimum-norm solution where there are many.
      const products = taps.map((other) => aliasProduct(tap, other) + (other === tap ? 1e-9 : 0));
      problem.add(products, analysis[tap]);
    }
    problem.solve().forEach((weight, i) => (dual[taps[i]] = weight));
  }
  return dual;
}
