// FIR design by the window method: the bands and the spectrum are sampled at each bin, and the impulse response is tapered.
import type { EngineSetup } from "../../engine/engine.js";
import { bandBelow } from "../../engine/bands/layouts.js";
import { hann } from "../../math/windows.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { Floats } from "../../wasm/heap.js";
import { type Transform, sharedTable } from "../../synthesis/frames/transform.js";

/** The flat part of the Tukey window, which keeps the impulse response short enough to avoid time aliasing. */
const FLAT_SHARE: number = 0.9;
/** Rounds the shoulders of each band a little more than a cosine, which lowers the response where it is cut off. */
const SHOULDER: number = 0.02;

export class FilterResponse {
  isFlat: boolean = true;
  /** The gain of each bin, divided by the FFT size. */
  readonly gains: Floats;

  private readonly shaper: EnvelopeKernels;
  private readonly binsHz: Floats;
  private readonly taper: Floats;
  private readonly lowerBands: Uint16Array;
  private readonly upperShares: Float32Array;
  private revision: number = -1;

  constructor(
    private readonly setup: EngineSetup,
    private readonly transform: Transform,
    halfLength: number,
  ) {
    const { memory, sampleRate, bands } = setup;
    const { size, bins } = transform;
    this.gains = memory.floats(bins);
    this.shaper = envelopeKernels(memory, bands);
    this.binsHz = sharedTable(memory, "bins", bins, (bin) => (bin * sampleRate) / size);
    this.taper = sharedTable(memory, `taper ${halfLength}`, size, (i) => {
      const beyond = (Math.min(i, size - i) / halfLength - FLAT_SHARE) / (1 - FLAT_SHARE);
      return (beyond >= 1 ? 0 : hann((1 + Math.max(0, beyond)) / 2)) / size ** 2;
    });
    const { centresHz } = bands;
    this.lowerBands = new Uint16Array(bins);
    this.upperShares = new Float32Array(bins);
    for (let bin = 0; bin < bins; bin++) {
      const hz = (bin * sampleRate) / size;
      const band = (this.lowerBands[bin] = bandBelow(centresHz, hz));
      // A raised cosine from centre to centre has a far shorter response than a straight line, whose corners would be lost.
      if (band + 1 === centresHz.length || hz <= centresHz[band]) continue;
      const place = (hz - centresHz[band]) / (centresHz[band + 1] - centresHz[band]) / 2;
      this.upperShares[bin] = (1 + SHOULDER) * hann(place) - SHOULDER * hann(3 * place);
    }
  }

  get isStale(): boolean {
    return this.revision !== this.setup.bands.revision + this.setup.spectrum.revision;
  }

  /** Overwrites the transform's frame and bins. */
  update(): void {
    const { transform, lowerBands, upperShares } = this;
    const { bands, spectrum } = this.setup;
    this.revision = bands.revision + spectrum.revision;
    this.isFlat = bands.isFlat && spectrum.isFlat;
    if (this.isFlat) return;
    const { bins, size, frame } = transform;
    const real = transform.real.data;
    const steps = bands.steps.data;
    for (let bin = 0; bin < bins; bin++) {
      const latest = 4 * lowerBands[bin] + 3;
      const share = upperShares[bin];
      const gain = share > 0 ? steps[latest] + (steps[latest + 4] - steps[latest]) * share : steps[latest];
      // The threshold is inaudible, and keeps denormal numbers out.
      real[bin] = gain > 1e-9 ? gain : 0;
    }
    this.shaper.shape(spectrum, this.binsHz, transform.real, bins);
    // DC and Nyquist have no mirror image, so they count half as much as the other bins.
    real[0] /= 2;
    real[bins - 1] /= 2;
    transform.imag.data.fill(0);
    transform.inverse();
    transform.vectors.multiply(frame, 0, this.taper, 0, frame, 0, size);
    transform.forward();
    const gains = this.gains.data;
    for (let bin = 0; bin < bins; bin++) gains[bin] = Math.abs(real[bin]) > 1e-16 ? real[bin] : 0;
    gains[0] *= 2;
    gains[bins - 1] *= 2;
  }
}
