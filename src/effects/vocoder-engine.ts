import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import { DcBlocker } from "../synthesis/dc-blocker.js";
import { WetMix } from "../synthesis/fades/wet-mix.js";
import { InputCarrier } from "./vocoder/input-carrier.js";
import { NoiseCarrier } from "./vocoder/noise-carrier.js";
import { VOCODER_INFO, type VocoderSignal, vocoderFrameSamples } from "./protocol.js";
import { SpeechLevels } from "./vocoder/envelope-followers.js";
import { Tape } from "./input/input-history.js";
import { VocoderFrames } from "./vocoder/vocoder-stft.js";

/** The levels of the first input shape the second, and noise makes up what that cannot give. */
class VocoderEngine implements Engine<never> {
  private readonly frames: VocoderFrames;
  private readonly speechTape: Tape;
  private readonly carrierTape: Tape;
  private readonly carrierBlockers: DcBlocker[];
  private readonly speech: SpeechLevels;
  private readonly carrier: InputCarrier;
  private readonly noise: NoiseCarrier;
  private readonly mix: WetMix;
  private intoHop: number;
  private intoBlock: number = 0;

  constructor(private readonly setup: EngineSetup<VocoderSignal>) {
    const frames = (this.frames = new VocoderFrames(setup, vocoderFrameSamples(setup.sampleRate)));
    this.speechTape = new Tape(setup.memory, 2 * frames.size);
    this.carrierTape = new Tape(setup.memory, frames.size);
    this.carrierBlockers = [0, 1].map(() => new DcBlocker(setup.sampleRate));
    this.speech = new SpeechLevels(setup, frames, this.speechTape);
    this.carrier = new InputCarrier(setup, frames, this.carrierTape, this.speech);
    this.noise = new NoiseCarrier(setup, frames, this.speechTape);
    this.mix = new WetMix(setup.signals.wet);
    this.intoHop = frames.hop;
  }

  handle(): void {
    // It has no events.
  }

  tick(): void {
    this.speechTape.tick();
    this.blockCarrierOffset();
    this.carrierTape.tick();
    this.mix.update();
    this.intoBlock = 0;
    if (this.intoHop === this.frames.hop) {
      this.intoHop = 0;
      this.speech.next();
      this.carrier.next();
      this.noise.next(this.speech, this.carrier);
    }
    this.noise.render(this.intoHop);
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { speechTape, carrier, noise, intoHop } = this;
    const { size } = this.frames;
    const from = this.intoBlock;
    const to = (this.intoBlock += end - start);
    this.intoHop += end - start;
    speechTape.record(this.setup.audio, 0, start, end, from);
    this.carrierTape.record(this.setup.audio, 1, start, end, from);
    for (let side = 0; side < 2; side++) {
      const output = side === 0 ? left : right;
      const shaped = carrier.outputs[side].data;
      const hiss = noise.outputs[side].data;
      if (!carrier.isSilent) for (let at = start, i = intoHop; at < end; at++, i++) output[at] = shaped[i];
      if (!noise.isSilent) for (let at = start, i = from; at < end; at++, i++) output[at] += hiss[i];
      if (!carrier.isSilent || !noise.isSilent || speechTape.quietFor <= size + CONTROL_BLOCK_SAMPLES)
        this.mix.blend(output, start, speechTape.sides[side].data, from, to, speechTape.now - size);
    }
  }

  /** Filters the tick that has just been recorded. An offset would be raised to the speech's level like any band. */
  private blockCarrierOffset(): void {
    const { carrierTape: tape, carrierBlockers: blockers } = this;
    tape.isSounding ||= blockers[0].hasTail || blockers[1].hasTail;
    if (!tape.isSounding) return;
    for (let side = 0; side < 2; side++) {
      blockers[side].apply(tape.sides[side].data, tape.now, tape.now + CONTROL_BLOCK_SAMPLES);
      blockers[side].update();
    }
  }
}

/** As the worklet runs it. definitions.ts adds the checks. */
export const VOCODER_CORE: EngineDefinition<null, never, VocoderSignal> = {
  info: VOCODER_INFO,
  create: (setup) => new VocoderEngine(setup),
};
