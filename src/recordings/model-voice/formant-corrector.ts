// Formant preservation for pitch shifting: interpolates a spectral envelope through the log amplitudes of the strongest
// partials, and rescales the transposed partials to it.
/** The fundamental is taken to be the lowest partial within 26 dB of the strongest. */
const FUNDAMENTAL_SHARE: number = 0.05;
/** A partial this many fundamentals from a stronger one, or less, is not a point on the envelope. */
const MIN_SPACING: number = 0.6;
const MIN_CELL_HZ: number = 24;
const CELLS: number = 1024;
/** No partial is raised by more than 50 dB. */
const MAX_NEPERS: number = 5.75;
/** Above the highest partial the envelope falls by this many nepers in each cell. */
const FALL_PER_CELL: number = 1;
const MIN_AMPLITUDE: number = 1e-9;

export class FormantCorrector {
  /** The strongest partial in each cell of frequency. */
  private readonly cellHz: Float32Array = new Float32Array(CELLS + 2);
  private readonly cellAmplitudes: Float32Array = new Float32Array(CELLS + 2);
  /** For each cell, the number of knots below it. */
  private readonly knotsBelow: Int32Array = new Int32Array(CELLS + 1);
  private readonly knotHz: Float64Array = new Float64Array(CELLS + 2);
  private readonly knotNepers: Float64Array = new Float64Array(CELLS + 2);
  private cellsPerHz: number = NaN;
  private cells: number = 0;

  /** Scales each amplitude by the envelope at `pitch` times its frequency over that at its frequency. */
  apply(
    frequenciesHz: Float32Array,
    amplitudes: Float32Array,
    count: number,
    { pitch }: { pitch: number },
    minCellHz: number = MIN_CELL_HZ,
  ): void {
    if (!this.estimateEnvelope(frequenciesHz, amplitudes, count, minCellHz)) return;
    const { cells, cellsPerHz, knotHz, knotNepers, knotsBelow } = this;
    for (let i = 0; i < count; i++) {
      if (amplitudes[i] === 0) continue;
      let nepers = 0;
      for (let side = 0; side < 2; side++) {
        const hz = side === 0 ? frequenciesHz[i] : frequenciesHz[i] * pitch;
        let knot = knotsBelow[Math.min(cells, hz * cellsPerHz) | 0];
        if (knot < knotsBelow[cells] && knotHz[knot + 1] <= hz) knot++;
        const slope = (knotNepers[knot + 1] - knotNepers[knot]) / (knotHz[knot + 1] - knotHz[knot]);
        nepers = knotNepers[knot] + slope * (hz - knotHz[knot]) - nepers;
      }
      amplitudes[i] *= Math.exp(Math.min(MAX_NEPERS, nepers));
    }
  }

  /** False if nothing sounds. Knot 0 lies below 0 Hz, and one more knot follows the last partial. */
  private estimateEnvelope(
    frequenciesHz: Float32Array,
    amplitudes: Float32Array,
    count: number,
    minCellHz: number,
  ): boolean {
    const { cellAmplitudes, cellHz, knotHz, knotNepers, knotsBelow } = this;
    let strongest = 0;
    let highestHz = 0;
    for (let i = 0; i < count; i++) {
      strongest = Math.max(strongest, amplitudes[i]);
      highestHz = Math.max(highestHz, frequenciesHz[i]);
    }
    if (strongest <= MIN_AMPLITUDE) return false;
    let fundamentalHz = highestHz;
    for (let i = 0; i < count; i++)
      if (amplitudes[i] >= FUNDAMENTAL_SHARE * strongest) fundamentalHz = Math.min(fundamentalHz, frequenciesHz[i]);
    const spacingHz = Math.max(minCellHz, MIN_SPACING * fundamentalHz, highestHz / (CELLS - 1));
    this.cellsPerHz = 1 / spacingHz;
    const cells = (this.cells = ((highestHz / spacingHz) | 0) + 1);

    // Cells are stored from index 1, so that each has two neighbours.
    cellAmplitudes.fill(0, 0, cells + 2);
    for (let i = 0; i < count; i++) {
      const cell = 1 + ((frequenciesHz[i] / spacingHz) | 0);
      if (amplitudes[i] <= cellAmplitudes[cell]) continue;
      cellAmplitudes[cell] = amplitudes[i];
      cellHz[cell] = frequenciesHz[i];
    }
    let knots = 0;
    for (let cell = 1; cell <= cells; cell++) {
      knotsBelow[cell - 1] = knots;
      const amplitude = cellAmplitudes[cell];
      if (amplitude <= MIN_AMPLITUDE) continue;
      if (cellAmplitudes[cell - 1] > amplitude && cellHz[cell] - cellHz[cell - 1] < spacingHz) continue;
      if (cellAmplitudes[cell + 1] > amplitude && cellHz[cell + 1] - cellHz[cell] < spacingHz) continue;
      knotHz[++knots] = cellHz[cell];
      knotNepers[knots] = Math.log(amplitude);
    }
    knotsBelow[cells] = knots;
    knotHz[0] = -1;
    knotNepers[0] = knotNepers[1];
    knotHz[knots + 1] = knotHz[knots] + spacingHz;
    knotNepers[knots + 1] = knotNepers[knots] - FALL_PER_CELL;
    return true;
  }
}
