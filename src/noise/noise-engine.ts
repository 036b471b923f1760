// The engine of `NoiseBandSynth`: subband noise under an ADSR envelope, applied per sample so that notes have no latency.
import { Adsr } from "../engine/adsr.js";
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import { BandNoise } from "../synthesis/band-noise/band-noise.js";
import { type EnvelopeKernels, envelopeKernels } from "../synthesis/shaping/envelope.kernel.js";
import { NOISE_INFO, type NoiseEvent } from "./protocol.js";

class NoiseEngine implements Engine<NoiseEvent> {
  private readonly noise: BandNoise;
  private readonly shaper: EnvelopeKernels;
  private readonly envelope: Adsr;
  private readonly levels: Float32Array = new Float32Array(CONTROL_BLOCK_SAMPLES);
  private intoBlock: number = 0;
  /** A control block is rendered only once a note needs it. */
  private isRendered: boolean = true;
  private sounding: boolean = false;

  constructor(private readonly setup: EngineSetup<"width">) {
    this.noise = new BandNoise(setup.memory, setup.sampleRate, setup.seed, setup.bands.centresHz);
    this.shaper = envelopeKernels(setup.memory, setup.bands);
    this.envelope = new Adsr(setup.sampleRate);
  }

  handle(event: NoiseEvent): void {
    if (event.type === "attack") this.envelope.attack(event.envelope, event.velocity);
    else this.envelope.release(event.envelope);
  }

  tick(): void {
    if (!this.isRendered) this.noise.skip();
    this.isRendered = false;
    this.intoBlock = 0;
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { envelope, levels } = this;
    const first = this.intoBlock;
    this.intoBlock += end - start;
    if (envelope.silent) return;
    if (!this.isRendered) this.renderNoise();
    const noiseLeft = this.noise.left.data;
    const noiseRight = this.noise.right.data;
    if (envelope.steady && !this.sounding) return;
    if (envelope.steady && envelope.level === 1 && end - start === CONTROL_BLOCK_SAMPLES) {
      left.set(noiseLeft, start);
      right.set(noiseRight, start);
      return;
    }
    envelope.fill(levels, first, this.intoBlock);
    for (let at = start, i = first; at < end; at++, i++) {
      left[at] = noiseLeft[i] * levels[i];
      right[at] = noiseRight[i] * levels[i];
    }
  }

  private renderNoise(): void {
    const { bands, signals, spectrum } = this.setup;
    this.noise.shape(spectrum, this.shaper);
    this.sounding = this.noise.render(bands.steps, signals.width, bands.hasJumps ? bands.jumps : null);
    this.isRendered = true;
  }
}

export const NOISE_CORE: EngineDefinition<null, NoiseEvent, "width"> = {
  info: NOISE_INFO,
  create: (setup) => new NoiseEngine(setup),
};
