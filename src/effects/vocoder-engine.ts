// An STFT channel vocoder. The modulator's band levels shape the carrier, and noise supplies what the carrier lacks.
import type { Engine, EngineDefinition, EngineSetup } from "../engine/engine.js";
import { CONTROL_BLOCK_SAMPLES } from "../engine/control-block.js";
import { DcBlocker } from "../synthesis/dc-blocker.js";
import { WetMix } from "../synthesis/fades/wet-mix.js";
import { InputCarrier } from "./vocoder/input-carrier.js";
import { NoiseCarrier } from "./vocoder/noise-carrier.js";
import { VOCODER_INFO, type VocoderSignal, vocoderFrameSamples } from "./protocol.js";
import { EnvelopeFollowers } from "./vocoder/envelope-followers.js";
import { InputHistory } from "./input/input-history.js";
import { VocoderStft } from "./vocoder/vocoder-stft.js";

class VocoderEngine implements Engine<never> {
  private readonly stft: VocoderStft;
  private readonly modulatorHistory: InputHistory;
  private readonly carrierHistory: InputHistory;
  private readonly carrierBlockers: DcBlocker[];
  private readonly modulator: EnvelopeFollowers;
  private readonly carrier: InputCarrier;
  private readonly noise: NoiseCarrier;
  private readonly mix: WetMix;
  private intoHop: number;
  private intoBlock: number = 0;

  constructor(private readonly setup: EngineSetup<VocoderSignal>) {
    const stft = (this.stft = new VocoderStft(setup, vocoderFrameSamples(setup.sampleRate)));
    this.modulatorHistory = new InputHistory(setup.memory, 2 * stft.size);
    this.carrierHistory = new InputHistory(setup.memory, stft.size);
    this.carrierBlockers = [0, 1].map(() => new DcBlocker(setup.sampleRate));
    this.modulator = new EnvelopeFollowers(setup, stft, this.modulatorHistory);
    this.carrier = new InputCarrier(setup, stft, this.carrierHistory, this.modulator);
    this.noise = new NoiseCarrier(setup, stft, this.modulatorHistory);
    this.mix = new WetMix(setup.signals.wet);
    this.intoHop = stft.hop;
  }

  handle(): void {
    // It has no events.
  }

  tick(): void {
    this.modulatorHistory.advance();
    this.blockCarrierDc();
    this.carrierHistory.advance();
    this.mix.update();
    this.intoBlock = 0;
    if (this.intoHop === this.stft.hop) {
      this.intoHop = 0;
      this.modulator.next();
      this.carrier.next();
      this.noise.next(this.modulator, this.carrier);
    }
    this.noise.render(this.intoHop);
  }

  render(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { modulatorHistory, carrier, noise, intoHop } = this;
    const { size } = this.stft;
    const from = this.intoBlock;
    const to = (this.intoBlock += end - start);
    this.intoHop += end - start;
    modulatorHistory.record(this.setup.audio, 0, start, end, from);
    this.carrierHistory.record(this.setup.audio, 1, start, end, from);
    for (let channel = 0; channel < 2; channel++) {
      const output = channel === 0 ? left : right;
      const shaped = carrier.outputs[channel].data;
      const noiseSamples = noise.outputs[channel].data;
      if (!carrier.isSilent) for (let at = start, i = intoHop; at < end; at++, i++) output[at] = shaped[i];
      if (!noise.isSilent) for (let at = start, i = from; at < end; at++, i++) output[at] += noiseSamples[i];
      if (!carrier.isSilent || !noise.isSilent || modulatorHistory.silentSamples <= size + CONTROL_BLOCK_SAMPLES)
        this.mix.blend(output, start, modulatorHistory.channels[channel].data, from, to, modulatorHistory.now - size);
    }
  }

  /** Filters the control block just recorded. A DC offset would be raised to the modulator's level like any band. */
  private blockCarrierDc(): void {
    const { carrierHistory: history, carrierBlockers: blockers } = this;
    history.isSounding ||= blockers[0].hasTail || blockers[1].hasTail;
    if (!history.isSounding) return;
    for (let channel = 0; channel < 2; channel++) {
      blockers[channel].apply(history.channels[channel].data, history.now, history.now + CONTROL_BLOCK_SAMPLES);
      blockers[channel].update();
    }
  }
}

export const VOCODER_CORE: EngineDefinition<null, never, VocoderSignal> = {
  info: VOCODER_INFO,
  create: (setup) => new VocoderEngine(setup),
};
