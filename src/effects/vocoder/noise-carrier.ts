// The vocoder's built-in carrier: band noise with the modulator's levels and stereo width.
import type { EngineSetup } from "../../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { BandNoise, NOISE_DELAY_SAMPLES } from "../../synthesis/band-noise/band-noise.js";
import { NOISE_POWER_PER_HZ } from "../../synthesis/band-noise/figures.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { Floats } from "../../wasm/heap.js";
import type { InputCarrier } from "./input-carrier.js";
import type { EnvelopeFollowers } from "./envelope-followers.js";
import type { InputHistory } from "../input/input-history.js";
import type { VocoderStft } from "./vocoder-stft.js";

/** The gains of this many frames are kept, to delay the noise into line with the input carrier. */
const FRAMES: number = 4;
/** The time constant of the correlation between the input's channels. */
const WIDTH_SECONDS: number = 0.1;
/** Smaller gains count as 0, so that the noise generator can stop. */
const MIN_GAIN: number = 1e-6;

export class NoiseCarrier {
  /** The latest control block of each channel. Both use the same noise, with their own gains. */
  readonly outputs: Floats[];
  isSilent: boolean = true;

  private readonly noises: readonly BandNoise[];
  private readonly shaper: EnvelopeKernels;
  private readonly gains: Floats;
  /** For each channel, a ring buffer of frames of band gains. */
  private readonly gainHistory: readonly Float32Array[];
  private readonly width: { value: number } = { value: NaN };
  /** The input's running powers, left and right, and the product of the two. */
  private readonly products: Float64Array = new Float64Array(3);
  private readonly equaliser: Float32Array;
  private revision: number = -1;
  private latest: number = 0;
  private silentFrames: number = FRAMES;
  private monoFrames: number = FRAMES;

  constructor(
    private readonly setup: EngineSetup<"noise">,
    private readonly stft: VocoderStft,
    private readonly history: InputHistory,
  ) {
    const { memory, sampleRate, seed, bands } = setup;
    const { centresHz } = stft.mapping;
    this.noises = [0, 1].map(() => new BandNoise(memory, sampleRate, seed, centresHz));
    this.outputs = this.noises.map(({ left }) => left);
    this.shaper = envelopeKernels(memory, bands);
    this.gains = memory.floats(4 * centresHz.length);
    this.equaliser = new Float32Array(centresHz.length);
    this.gainHistory = [0, 1].map(() => new Float32Array(FRAMES * stft.mapping.count));
    this.width.value = 0;
  }

  next(modulator: EnvelopeFollowers, carrier: InputCarrier): void {
    const { count } = this.stft.mapping;
    const isSilent = modulator.isSilent || this.setup.signals.noise.value === 0;
    this.silentFrames = isSilent ? Math.min(FRAMES + 1, this.silentFrames + 1) : 0;
    if (this.silentFrames > FRAMES) return;
    this.latest = (this.latest + 1) % FRAMES;
    this.measureWidth();
    let isMono = this.width.value === 0;
    for (let channel = 0; channel < 2; channel++) {
      const gains = this.gainHistory[channel];
      const levels = modulator.fine[channel];
      const noiseShares = carrier.noiseShares[channel];
      for (let band = 0, at = this.latest * count; band < count; band++, at++) {
        gains[at] = isSilent ? 0 : Math.sqrt((levels[band] * Math.max(0, noiseShares[band])) / NOISE_POWER_PER_HZ);
        if (gains[at] !== this.gainHistory[0][at]) isMono = false;
      }
    }
    this.monoFrames = isMono ? Math.min(FRAMES, this.monoFrames + 1) : 0;
  }

  /** Renders the control block that begins `intoHop` samples after the latest frame. */
  render(intoHop: number): void {
    const { noises, outputs } = this;
    const isMono = this.monoFrames >= FRAMES;
    if (this.isSilent && this.silentFrames >= FRAMES) {
      for (let channel = 0; channel < 2; channel++) noises[channel].skip();
      return;
    }
    this.isSilent = true;
    for (let channel = 0; channel < (isMono ? 1 : 2); channel++) {
      this.readGains(channel, intoHop);
      noises[channel].shape(this.setup.spectrum, this.shaper);
      if (noises[channel].render(this.gains, this.width)) this.isSilent = false;
    }
    if (isMono) noises[1].skip();
    outputs[1] = isMono ? noises[0].left : noises[1].right;
  }

  private readGains(channel: number, intoHop: number): void {
    const { size, hop, mapping } = this.stft;
    const { count } = mapping;
    const gainHistory = this.gainHistory[channel];
    const gains = this.gains.data;
    const { equaliser } = this;
    const { bands } = this.setup;
    if (this.revision !== bands.revision) bands.equalise(mapping.centresHz, equaliser.fill(1), count);
    this.revision = bands.revision;
    const level = this.setup.signals.noise.value;
    // A frame's middle is heard half a frame after the frame has ended.
    const back = Math.max(0, (size / 2 - NOISE_DELAY_SAMPLES - intoHop - CONTROL_BLOCK_SAMPLES / 2) / hop);
    const share = back - (back | 0);
    const later = ((this.latest + FRAMES - (back | 0)) % FRAMES) * count;
    const earlier = ((this.latest + FRAMES - (back | 0) - 1) % FRAMES) * count;
    for (let band = 0; band < count; band++) {
      const gain =
        level *
        equaliser[band] *
        (gainHistory[later + band] + (gainHistory[earlier + band] - gainHistory[later + band]) * share);
      gains[4 * band] = gains[4 * band + 1] = gains[4 * band + 2] = gains[4 * band + 3] = gain > MIN_GAIN ? gain : 0;
    }
  }

  private measureWidth(): void {
    const { history, products } = this;
    const { hop } = this.stft;
    if (history.monoSamples >= hop && this.width.value === 0) return;
    const left = history.channels[0].data;
    const right = history.channels[1].data;
    const decay = Math.exp(-hop / this.setup.sampleRate / WIDTH_SECONDS);
    let leftPower = products[0] * decay + 1e-20;
    let rightPower = products[1] * decay + 1e-20;
    let product = products[2] * decay + 1e-20;
    for (let i = history.now - hop; i < history.now; i++) {
      leftPower += left[i] * left[i];
      rightPower += right[i] * right[i];
      product += left[i] * right[i];
    }
    products[0] = leftPower;
    products[1] = rightPower;
    products[2] = product;
    const correlation = Math.max(0, product / Math.sqrt(leftPower * rightPower));
    this.width.value = correlation > 0.999 ? 0 : (2 * Math.acos(correlation)) / Math.PI;
  }
}
