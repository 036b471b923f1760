// The magnitude response of the bands and the spectrum at fixed frequencies, cached until either changes.
import type { EngineSetup } from "../../engine/engine.js";
import type { Transform } from "../../synthesis/frames/transform.js";

export class BinGains {
  readonly values: Float32Array;
  private readonly shaped: Float32Array;
  private spectrumRevision: number = -1;
  private bandsRevision: number = -1;

  constructor(
    private readonly setup: EngineSetup,
    private readonly frequenciesHz: Float32Array,
  ) {
    this.shaped = new Float32Array(frequenciesHz.length);
    this.values = new Float32Array(frequenciesHz.length);
  }

  /** Filters a spectrum. The frequencies must be those of the transform's bins. */
  apply(transform: Transform): void {
    const { values } = this;
    const real = transform.real.data;
    const imag = transform.imag.data;
    this.update();
    for (let bin = 0; bin < values.length; bin++) {
      real[bin] *= values[bin];
      imag[bin] *= values[bin];
    }
  }

  update(): void {
    const { frequenciesHz, shaped, values } = this;
    const { bands, spectrum } = this.setup;
    if (spectrum.revision !== this.spectrumRevision) spectrum.shape(frequenciesHz, shaped.fill(1), shaped.length);
    else if (bands.revision === this.bandsRevision) return;
    values.set(shaped);
    bands.equalise(frequenciesHz, values, values.length);
    this.spectrumRevision = spectrum.revision;
    this.bandsRevision = bands.revision;
  }
}
