// Applies the bands and the spectrum to the sum of the waveforms, with no latency, by uniformly partitioned convolution
// (overlap-save). When the response changes, the old and new outputs are cross-faded.
import type { EngineSetup } from "../../engine/engine.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import { Transform } from "../../synthesis/frames/transform.js";
import type { Floats } from "../../wasm/heap.js";
import { MinimumPhase } from "./minimum-phase.js";

const SIZE: number = 2 * HOP_SAMPLES;
/** A stored spectrum is this many real parts, and then as many imaginary ones. */
const BINS: number = HOP_SAMPLES + 1;
/** A design takes as long as many hops of filtering, so a moving response is followed once in this many. */
const HOPS_PER_DESIGN: number = 4;

function addProducts(
  a: Float32Array,
  aAt: number,
  b: Float32Array,
  bAt: number,
  real: Float32Array,
  imag: Float32Array,
): void {
  for (let bin = 0; bin < BINS; bin++, aAt++, bAt++) {
    real[bin] += a[aAt] * b[bAt] - a[aAt + BINS] * b[bAt + BINS];
    imag[bin] += a[aAt] * b[bAt + BINS] + a[aAt + BINS] * b[bAt];
  }
}

export class WaveformEqualiser {
  /** The present hop of each channel. */
  readonly outputs: readonly Float32Array[] = [0, 1].map(() => new Float32Array(HOP_SAMPLES));
  readonly design: MinimumPhase;
  isFlat: boolean = true;
  private wasFlat: boolean = true;
  private isFading: boolean = false;
  private readonly transform: Transform;
  private readonly parts: number;
  /** The spectra of the response's parts, now and before the last change. */
  private response: Float32Array;
  private oldResponse: Float32Array;
  /** For each channel: its last two hops, and a ring of the spectra of such pairs. */
  private readonly recent: readonly Float32Array[] = [0, 1].map(() => new Float32Array(SIZE));
  private readonly history: readonly Float32Array[];
  private readonly older: Float32Array = new Float32Array(HOP_SAMPLES);
  private newest: number = 0;
  private revision: number = -1;
  private hopsSinceDesign: number = 0;
  /** Hops until the filter has rung out. */
  private soundingHops: number = 0;

  constructor(
    private readonly setup: EngineSetup,
    private readonly inputs: readonly Floats[],
  ) {
    this.design = new MinimumPhase(setup);
    this.transform = Transform.of(setup.memory, SIZE);
    this.parts = this.design.response.length / HOP_SAMPLES;
    const spectra = (): Float32Array => new Float32Array(2 * BINS * this.parts);
    [this.response, this.oldResponse, this.history] = [spectra(), spectra(), [spectra(), spectra()]];
  }

  get isSounding(): boolean {
    return this.soundingHops > 0;
  }

  /** Moves on to the next hop, which the inputs hold. */
  next(hasInput: boolean): void {
    this.isFading = false;
    if (this.soundingHops > 0) this.soundingHops--;
    if (!hasInput && this.soundingHops === 0) return;
    this.newest = (this.newest + 1) % this.parts;
    for (let channel = 0; channel < 2; channel++) this.recent[channel].copyWithin(0, HOP_SAMPLES);
    if (this.soundingHops > 0 && ++this.hopsSinceDesign >= HOPS_PER_DESIGN) this.isFading = this.follow();
    this.filter(hasInput);
  }

  /** Works out the present hop. It is called again when a note is added to the inputs part way through. */
  filter(hasInput: boolean): void {
    const { older, transform } = this;
    if (this.soundingHops === 0) this.follow();
    if (hasInput) this.soundingHops = this.parts + 2;
    for (let channel = 0; channel < 2; channel++) {
      const output = this.outputs[channel];
      this.recent[channel].set(this.inputs[channel].data, HOP_SAMPLES);
      transform.frame.data.set(this.recent[channel]);
      this.store(this.history[channel], this.newest);
      this.convolve(channel, this.isFlat ? null : this.response, output);
      if (!this.isFading) continue;
      this.convolve(channel, this.wasFlat ? null : this.oldResponse, older);
      for (let i = 0; i < HOP_SAMPLES; i++) output[i] = older[i] + ((output[i] - older[i]) * i) / HOP_SAMPLES;
    }
  }

  /** Designs the response anew if it is out of date, and says whether it was. */
  private follow(): boolean {
    const { bands, spectrum } = this.setup;
    if (this.revision === bands.revision + spectrum.revision) return false;
    this.revision = bands.revision + spectrum.revision;
    this.hopsSinceDesign = 0;
    this.wasFlat = this.isFlat;
    this.isFlat = bands.isFlat && spectrum.isFlat;
    const spare = this.oldResponse;
    this.oldResponse = this.response;
    this.response = spare;
    if (this.isFlat) return !this.wasFlat;
    this.design.update();
    for (let part = 0; part < this.parts; part++) this.storePart(part);
    return true;
  }

  private storePart(part: number): void {
    const { response } = this;
    const taps = this.design.response;
    const frame = this.transform.frame.data;
    for (let i = 0; i < HOP_SAMPLES; i++) frame[i] = taps[part * HOP_SAMPLES + i] / (2 * SIZE);
    frame.fill(0, HOP_SAMPLES);
    this.store(response, part);
    // A transform gives DC and Nyquist half the weight of the other bins, which must count only once in a product.
    response[2 * BINS * part] *= 2;
    response[2 * BINS * part + HOP_SAMPLES] *= 2;
  }

  /** Transforms the frame into one of a list of spectra. */
  private store(spectra: Float32Array, index: number): void {
    const { transform } = this;
    transform.forward();
    const real = transform.real.data;
    const imag = transform.imag.data;
    for (let bin = 0, at = 2 * BINS * index; bin < BINS; bin++, at++) {
      spectra[at] = real[bin];
      spectra[at + BINS] = imag[bin];
    }
  }

  private convolve(channel: number, response: Float32Array | null, output: Float32Array): void {
    if (response === null) return output.set(this.inputs[channel].data);
    const { parts, transform } = this;
    const real = transform.real.data.fill(0);
    const imag = transform.imag.data.fill(0);
    for (let part = 0; part < parts; part++) {
      const at = 2 * BINS * ((this.newest + parts - part) % parts);
      addProducts(this.history[channel], at, response, 2 * BINS * part, real, imag);
    }
    transform.inverse();
    const frame = transform.frame.data;
    for (let i = 0; i < HOP_SAMPLES; i++) output[i] = frame[HOP_SAMPLES + i];
  }
}
