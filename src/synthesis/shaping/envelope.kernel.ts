// Applies a spectral envelope (tilt, formants, peaks and breakpoints) and the band gains to a list of sinusoids or bins.
import type { BandGains } from "../../engine/bands/band-gains.js";
import { type CompiledShape, LOWEST_HZ } from "../../engine/spectrum/shape-blend.js";
import { MAX_FORMANTS, MAX_POINTS } from "../../engine/spectrum/shapes.js";
import { MAX_PEAKS } from "../../engine/spectrum/signals.js";
import type { SpectralEnvelope } from "../../engine/spectrum/spectral-envelope.js";
import { NEPERS_PER_DB } from "../../math/scalars.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import { FORMANT_WEIGHT, INVERSE_SHIFT, LOG_SHIFT, RESONANCES, RESONANCE_LENGTH, TILT } from "./envelope.layout.js";

/** Multiplies amplitudes by the gains at their frequencies. Entries after `count`, up to a multiple of 4, may change too. */
export interface EnvelopeKernels {
  /** As `SpectralEnvelope.shape`. */
  shape(envelope: SpectralEnvelope, frequenciesHz: Floats, amplitudes: Floats, count: number): void;
  /** As `BandGains.equalise`. */
  equalise(frequenciesHz: Floats, amplitudes: Floats, count: number): void;
}

type EnvelopeExports = Record<"envelopeLevels" | "applyNepers" | "followPoints", (...args: number[]) => void>;

const BATCH: number = 1024;
const FAR: number = 1e38;

/** Extends the `count` breakpoints that begin at `points[2]` with a flat segment at each end. */
function closePoints(points: Float32Array, count: number): void {
  points[0] = -FAR;
  points[1] = points[3];
  points[2 * count + 2] = FAR;
  points[2 * count + 3] = points[2 * count + 1];
}

class SimdEnvelopes implements EnvelopeKernels {
  private readonly scratch: Record<"terms" | "points" | "logHz" | "nepers", Floats>;
  private readonly bandPoints: Floats;
  private bandsRevision: number = -1;

  constructor(
    private readonly wasm: EnvelopeExports,
    memory: Arena,
    private readonly bands: BandGains,
  ) {
    this.scratch = memory.shared("envelope scratch", (shared) => ({
      terms: shared.floats(RESONANCES + RESONANCE_LENGTH * (MAX_FORMANTS + MAX_PEAKS)),
      points: shared.floats(2 * (MAX_POINTS + 2)),
      logHz: shared.floats(BATCH),
      nepers: shared.floats(BATCH),
    }));
    this.bandPoints = memory.floats(2 * (bands.centresHz.length + 2));
  }

  shape(envelope: SpectralEnvelope, frequenciesHz: Floats, amplitudes: Floats, count: number): void {
    if (envelope.isFlat) return;
    const { wasm } = this;
    const { terms, points, logHz, nepers } = this.scratch;
    const { formantCount, layerCount } = envelope.blend;
    const peakCount = this.packTerms(envelope);
    for (let first = 0; first < count; first += BATCH) {
      const bytes = 4 * Math.min(BATCH, count - first);
      const frequencies = frequenciesHz.address + 4 * first;
      wasm.envelopeLevels(frequencies, logHz.address, nepers.address, bytes, terms.address, formantCount, peakCount);
      for (let layer = 0; layer < layerCount; layer++)
        wasm.followPoints(logHz.address, nepers.address, bytes, points.address, this.packLayer(envelope, layer) + 1, 0);
      wasm.applyNepers(nepers.address, amplitudes.address + 4 * first, bytes);
    }
  }

  equalise(frequenciesHz: Floats, amplitudes: Floats, count: number): void {
    const { bands, bandPoints } = this;
    if (bands.isFlat) return;
    const bandCount = bands.centresHz.length;
    if (this.bandsRevision !== bands.revision) {
      this.bandsRevision = bands.revision;
      const points = bandPoints.data;
      const steps = bands.steps.data;
      for (let band = 0; band < bandCount; band++) {
        points[2 * band + 2] = bands.centresHz[band];
        points[2 * band + 3] = steps[4 * band + 3];
      }
      closePoints(points, bandCount);
    }
    this.wasm.followPoints(frequenciesHz.address, amplitudes.address, 4 * count, bandPoints.address, bandCount + 1, 1);
  }

  /** Returns the number of peaks. */
  private packTerms({ blend, values }: SpectralEnvelope): number {
    const terms = this.scratch.terms.data;
    const logShift = (values[2] * Math.LN2) / 1200;
    terms[TILT] = (values[1] * NEPERS_PER_DB) / Math.LN2;
    terms[LOG_SHIFT] = logShift;
    terms[INVERSE_SHIFT] = Math.exp(-logShift);
    terms[FORMANT_WEIGHT] = 0.5 * blend.formantWeight;
    blend.tuneResonators();
    let end = RESONANCES;
    for (let i = 0; i < RESONANCE_LENGTH * blend.formantCount; i++) terms[end++] = blend.resonators[i];
    let peakCount = 0;
    for (let at = 3; at < values.length; at += 3) {
      if (values[at + 2] === 0) continue;
      const bandwidth = Math.max(LOWEST_HZ, values[at + 1]);
      terms[end++] = values[at] * values[at];
      terms[end++] = bandwidth * bandwidth;
      terms[end++] = values[at + 2] * NEPERS_PER_DB;
      peakCount++;
    }
    return peakCount;
  }

  /** Returns the number of points. */
  private packLayer({ blend }: SpectralEnvelope, layer: number): number {
    const { logHz, nepers } = blend.layers[layer] as CompiledShape;
    const weight = blend.weights[layer];
    const points = this.scratch.points.data;
    for (let i = 0; i < logHz.length; i++) {
      points[2 * i + 2] = logHz[i];
      points[2 * i + 3] = weight * nepers[i];
    }
    closePoints(points, logHz.length);
    return logHz.length;
  }
}

export function envelopeKernels(memory: Arena, bands: BandGains): EnvelopeKernels {
  const reference: EnvelopeKernels = {
    shape: (envelope, frequenciesHz, amplitudes, count) => envelope.shape(frequenciesHz.data, amplitudes.data, count),
    equalise: (frequenciesHz, amplitudes, count) => bands.equalise(frequenciesHz.data, amplitudes.data, count),
  };
  return memory.kernels(reference, (wasm: EnvelopeExports) => new SimdEnvelopes(wasm, memory, bands));
}
