import type { EngineSetup } from "../../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import { BandNoise, NOISE_DELAY_SAMPLES, NOISE_POWER_PER_HZ } from "../../synthesis/band-noise/band-noise.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { Floats } from "../../wasm/heap.js";
import type { InputCarrier } from "./input-carrier.js";
import type { SpeechLevels } from "./envelope-followers.js";
import type { Tape } from "../input/input-history.js";
import type { VocoderFrames } from "./vocoder-stft.js";

/** The levels of this many frames are kept, so that the noise can wait for the other carrier. */
const FRAMES: number = 4;
/** The likeness of the input's sides is judged over about this long. */
const WIDTH_SECONDS: number = 0.1;
/** Smaller gains count as 0, which lets the noise rest. */
const MIN_GAIN: number = 1e-6;

/** The vocoder's own carrier: band noise, as wide as the input. Both sides draw the same noise, with their own gains. */
export class NoiseCarrier {
  /** The latest tick of each side. */
  readonly outputs: Floats[];
  isSilent: boolean = true;

  private readonly noises: readonly BandNoise[];
  private readonly shaper: EnvelopeKernels;
  private readonly gains: Floats;
  /** For each side, a ring of frames of band gains. */
  private readonly history: readonly Float32Array[];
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
    private readonly frames: VocoderFrames,
    private readonly tape: Tape,
  ) {
    const { memory, sampleRate, seed, bands } = setup;
    const { centresHz } = frames.scale;
    this.noises = [0, 1].map(() => new BandNoise(memory, sampleRate, seed, centresHz));
    this.outputs = this.noises.map(({ left }) => left);
    this.shaper = envelopeKernels(memory, bands);
    this.gains = memory.floats(4 * centresHz.length);
    this.equaliser = new Float32Array(centresHz.length);
    this.history = [0, 1].map(() => new Float32Array(FRAMES * frames.scale.count));
    this.width.value = 0;
  }

  /** Takes the levels of the next frame. */
  next(speech: SpeechLevels, carrier: InputCarrier): void {
    const { count } = this.frames.scale;
    const isSilent = speech.isSilent || this.setup.signals.noise.value === 0;
    this.silentFrames = isSilent ? Math.min(FRAMES + 1, this.silentFrames + 1) : 0;
    if (this.silentFrames > FRAMES) return;
    this.latest = (this.latest + 1) % FRAMES;
    this.judgeWidth();
    let isMono = this.width.value === 0;
    for (let side = 0; side < 2; side++) {
      const gains = this.history[side];
      const levels = speech.fine[side];
      const unmet = carrier.unmet[side];
      for (let band = 0, at = this.latest * count; band < count; band++, at++) {
        gains[at] = isSilent ? 0 : Math.sqrt((levels[band] * Math.max(0, unmet[band])) / NOISE_POWER_PER_HZ);
        if (gains[at] !== this.history[0][at]) isMono = false;
      }
    }
    this.monoFrames = isMono ? Math.min(FRAMES, this.monoFrames + 1) : 0;
  }

  /** Makes the tick that begins `intoHop` samples after the latest frame. */
  render(intoHop: number): void {
    const { noises, outputs } = this;
    const isMono = this.monoFrames >= FRAMES;
    if (this.isSilent && this.silentFrames >= FRAMES) {
      for (let side = 0; side < 2; side++) noises[side].skip();
      return;
    }
    this.isSilent = true;
    for (let side = 0; side < (isMono ? 1 : 2); side++) {
      this.readGains(side, intoHop);
      noises[side].shape(this.setup.spectrum, this.shaper);
      if (noises[side].render(this.gains, this.width)) this.isSilent = false;
    }
    if (isMono) noises[1].skip();
    outputs[1] = isMono ? noises[0].left : noises[1].right;
  }

  private readGains(side: number, intoHop: number): void {
    const { size, hop, scale } = this.frames;
    const { count } = scale;
    const history = this.history[side];
    const gains = this.gains.data;
    const { equaliser } = this;
    const { bands } = this.setup;
    if (this.revision !== bands.revision) bands.equalise(scale.centresHz, equaliser.fill(1), count);
    this.revision = bands.revision;
    const level = this.setup.signals.noise.value;
    // A frame's middle is heard half a frame after the frame has ended.
    const back = Math.max(0, (size / 2 - NOISE_DELAY_SAMPLES - intoHop - CONTROL_BLOCK_SAMPLES / 2) / hop);
    const share = back - (back | 0);
    const later = ((this.latest + FRAMES - (back | 0)) % FRAMES) * count;
    const earlier = ((this.latest + FRAMES - (back | 0) - 1) % FRAMES) * count;
    for (let band = 0; band < count; band++) {
      const gain =
        level * equaliser[band] * (history[later + band] + (history[earlier + band] - history[later + band]) * share);
      gains[4 * band] = gains[4 * band + 1] = gains[4 * band + 2] = gains[4 * band + 3] = gain > MIN_GAIN ? gain : 0;
    }
  }

  private judgeWidth(): void {
    const { tape, products } = this;
    const { hop } = this.frames;
    if (tape.monoFor >= hop && this.width.value === 0) return;
    const left = tape.sides[0].data;
    const right = tape.sides[1].data;
    const kept = Math.exp(-hop / this.setup.sampleRate / WIDTH_SECONDS);
    let leftPower = products[0] * kept + 1e-20;
    let rightPower = products[1] * kept + 1e-20;
    let product = products[2] * kept + 1e-20;
    for (let i = tape.now - hop; i < tape.now; i++) {
      leftPower += left[i] * left[i];
      rightPower += right[i] * right[i];
      product += left[i] * right[i];
    }
    products[0] = leftPower;
    products[1] = rightPower;
    products[2] = product;
    const likeness = Math.max(0, product / Math.sqrt(leftPower * rightPower));
    this.width.value = likeness > 0.999 ? 0 : (2 * Math.acos(likeness)) / Math.PI;
  }
}
