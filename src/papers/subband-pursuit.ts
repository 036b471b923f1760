// Orthogonal matching pursuit for the sparse matrix S(z) (Marelli, Aramaki, Kronland-Martinet and Verron, equations 17
// to 19). The filter is real, so the model is the real part of a sum of atoms, and needs no rows above `size / 2`.
import { ChannelResponses, type Sequence, convolveComplex, convolveReal } from "./channel-responses.js";
import type { GaborBank } from "./gabor-bank.js";
import { IncrementalLeastSquares } from "./least-squares.js";
import type { SubbandCoefficient } from "./subband-model.js";

/** Entries farther than this from the diagonal of S(z) join channels that share only side lobes. */
const MAX_OFFSET: number = 2;
/** The search, though not the fit, takes atoms that correlate less than this to be independent. */
const NEGLIGIBLE: number = 2e-5;

/** One entry of S(z), with all the delays that it could have. */
interface Entry {
  row: number;
  column: number;
  /** The weighted norm of its atoms. */
  norm: number;
  /** The inner products of the filter with its atoms, by delay. */
  target: Sequence;
  /** The same for the part of the filter that the model still misses. */
  residual: Float64Array;
  /** The entries that it overlaps, directly (`sign` 1) or through its mirror image (-1). Listed once it is chosen. */
  overlaps?: { entry: Entry; sign: number; products: Sequence }[];
}

interface Atom {
  entry: Entry;
  delay: number;
  /** Where its real and imaginary parts stand among the unknowns, or -1 for a part that adds nothing. */
  unknowns: number[];
}

function itemAt({ first, values }: Sequence, time: number): [number, number] {
  return [values[2 * (time - first)] ?? 0, values[2 * (time - first) + 1] ?? 0];
}

function trimmed({ first, values }: Sequence, threshold: number): Sequence {
  let [start, end] = [0, values.length];
  while (start < end && Math.hypot(values[start], values[start + 1]) < threshold) start += 2;
  while (start < end && Math.hypot(values[end - 2], values[end - 1]) < threshold) end -= 2;
  return { first: first + start / 2, values: values.slice(start, end) };
}

export class SubbandPursuit {
  private readonly entries: Entry[] = [];
  private readonly atoms: Atom[] = [];
  private readonly problem: IncrementalLeastSquares = new IncrementalLeastSquares();
  private readonly weighted: ChannelResponses;
  private readonly plain: ChannelResponses;
  private readonly energy: number;
  private weights: Float64Array = new Float64Array(0);
  private unknownCount: number = 0;

  /** `weighting` is the autocorrelation of the weighting filter w(z). */
  constructor(
    private readonly bank: GaborBank,
    taps: Float64Array,
    weighting: Sequence,
  ) {
    const weightedTaps = convolveReal({ first: 0, values: taps }, weighting);
    // Equation 15 divides every inner product by the hop; here none is.
    this.energy = bank.hop * taps.reduce((sum, tap, i) => sum + tap * weightedTaps.values[i - weightedTaps.first], 0);
    this.weighted = new ChannelResponses(bank, weighting);
    this.plain = new ChannelResponses(bank, { first: 0, values: Float64Array.of(1) });
    const targets = new ChannelResponses(bank, weightedTaps);
    const [firstDelay, lastDelay] = [-3, Math.ceil(taps.length / bank.hop) + 3];
    for (let row = 0; row <= bank.size / 2; row++) {
      for (let column = row - MAX_OFFSET; column <= row + MAX_OFFSET; column++) {
        const { first, values } = targets.get(row, column);
        const residual = values.slice(2 * (firstDelay - first), 2 * (lastDelay + 1 - first));
        const entry = { row, column, norm: 0, target: { first: firstDelay, values: residual.slice() }, residual };
        entry.norm = Math.sqrt(itemAt(this.products(entry, entry, 1), 0)[0]);
        this.entries.push(entry);
      }
    }
  }

  /** The weighted energy that the model misses, as a fraction of the filter's. */
  get error(): number {
    return Math.max(0, 1 - this.problem.explainedEnergy / this.energy);
  }

  get coefficients(): SubbandCoefficient[] {
    const size = this.bank.size;
    return this.atoms.map(({ entry, delay, unknowns }) => ({
      row: entry.row,
      column: entry.column & (size - 1),
      delay,
      // The synthesis bank divides by its size.
      real: size * (this.weights[unknowns[0]] ?? 0),
      imaginary: size * (this.weights[unknowns[1]] ?? 0),
    }));
  }

  /** Adds the best atom and fits all afresh. Returns false when no atom can improve the model. */
  step(): boolean {
    const atom = this.bestAtom();
    if (!atom || !this.include(atom)) return false;
    this.weights = this.problem.solve();
    this.updateResiduals();
    return true;
  }

  /** The inner products of an atom of `from`, or of its mirror image, with the atoms of `to`, by how much later those are. */
  private products(from: Entry, to: Entry, sign: number): Sequence {
    return convolveComplex(this.weighted.get(sign * from.column, to.column), this.plain.get(to.row, sign * from.row));
  }

  /** Equation 17. */
  private bestAtom(): Atom | undefined {
    let best: Atom | undefined;
    let bestScore = 1e-14 * this.energy;
    for (const entry of this.entries) {
      const residual = entry.residual;
      const scale = entry.norm ** -2;
      for (let i = 0; i < residual.length; i += 2) {
        const score = (residual[i] * residual[i] + residual[i + 1] * residual[i + 1]) * scale;
        if (score <= bestScore) continue;
        bestScore = score;
        best = { entry, delay: entry.target.first + i / 2, unknowns: [-1, -1] };
      }
    }
    return best;
  }

  /** Equation 19 gains two real unknowns. */
  private include(atom: Atom): boolean {
    const { entry, delay, unknowns } = atom;
    const rows: number[][] = [[], []];
    const tables = new Map<Entry, Sequence[]>();
    /** The products of the real and imaginary parts of `other` (first index) with those of the new atom. */
    const partProducts = (other: Atom): number[][] => {
      if (!tables.has(other.entry)) {
        tables.set(other.entry, [this.products(other.entry, entry, 1), this.products(other.entry, entry, -1)]);
      }
      const [direct, mirrored] = tables.get(other.entry)!.map((table) => itemAt(table, delay - other.delay));
      return [
        [(direct[0] + mirrored[0]) / 2, (direct[1] + mirrored[1]) / 2],
        [(mirrored[1] - direct[1]) / 2, (direct[0] - mirrored[0]) / 2],
      ];
    };
    for (const other of this.atoms) {
      partProducts(other).forEach((products, part) => {
        if (other.unknowns[part] >= 0) rows.forEach((row, newPart) => row.push(products[newPart]));
      });
    }
    const own = partProducts(atom);
    const target = itemAt(entry.target, delay);
    for (let part = 0; part < 2; part++) {
      if (part === 1 && unknowns[0] >= 0) rows[1].push(own[0][1]);
      // An atom at 0 Hz or at Nyquist is its own mirror image, and has only one part.
      const exists = own[part][part] > 1e-9 * entry.norm ** 2;
      if (exists && this.problem.add([...rows[part], own[part][part]], target[part])) {
        unknowns[part] = this.unknownCount++;
      }
    }
    if (Math.max(...unknowns) < 0) return false;
    this.atoms.push(atom);
    entry.overlaps ??= this.entries
      .flatMap((other) =>
        [1, -1].map((sign) => {
          const products = trimmed(this.products(entry, other, sign), NEGLIGIBLE * entry.norm * other.norm);
          return { entry: other, sign, products };
        }),
      )
      .filter(({ products }) => products.values.length > 0);
    return true;
  }

  /** Equation 18, as seen by every atom. */
  private updateResiduals(): void {
    for (const entry of this.entries) entry.residual.set(entry.target.values);
    for (const { entry: chosen, delay, unknowns } of this.atoms) {
      const real = (this.weights[unknowns[0]] ?? 0) / 2;
      for (const { entry, sign, products } of chosen.overlaps!) {
        const imaginary = (sign * (this.weights[unknowns[1]] ?? 0)) / 2;
        const [residual, values] = [entry.residual, products.values];
        const shift = 2 * (delay + products.first - entry.target.first);
        const end = Math.min(values.length, residual.length - shift);
        for (let i = Math.max(0, -shift); i < end; i += 2) {
          residual[shift + i] -= real * values[i] - imaginary * values[i + 1];
          residual[shift + i + 1] -= real * values[i + 1] + imaginary * values[i];
        }
      }
    }
    // The fit leaves nothing along a chosen atom, whatever the neglected overlaps make of it.
    for (const { entry, delay } of this.atoms) {
      entry.residual.fill(0, 2 * (delay - entry.target.first), 2 * (delay - entry.target.first + 1));
    }
  }
}
