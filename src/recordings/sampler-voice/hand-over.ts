// Decides when a voice moves from its waveform to its model, and starts the model's partials at the phases that the
// waveform has there, so that the cross-fade does not cancel.
import type { EngineSetup } from "../../engine/engine.js";
import { TWO_PI } from "../../math/scalars.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { Transform } from "../../synthesis/frames/transform.js";
import type { SamplerSignal, SamplerZone } from "../protocol.js";
import { FRAME_SECONDS, MAX_HARMONICS, type PackedSample, strideOf } from "../sample-packing/packed-sample.js";
import type { Waveform } from "../sample-packing/waveform.js";
import { longTransform } from "./attack-waves.js";
import type { SamplerVoice } from "./sampler-voice.js";
import type { TransposedFrame } from "./transposed-frame.js";
import type { WaveformEqualiser } from "./waveform-equaliser.js";

/** A note keeps its recorded attack for this long, and then fades to its model over `FADE_SECONDS`. */
const ATTACK_SECONDS: number = 0.03;
export const FADE_SECONDS: number = 0.03;
/** Within a semitone and a half, the formants move too little to matter, and the waveform is nearer than any model. */
const NEAR_RATIO: number = 1.09;
/** A held note leaves its waveform this many frames before the end of the steady part, in time for its first jump. */
const HOLD_FRAMES: number = 26;
/** The window that measures phases holds this many periods, which parts the harmonics, and is at least this long. */
const WINDOW_PERIODS: number = 4;
const WINDOW_SECONDS: number = 0.03;

/** Whether the note is so far from its recording that the model, which keeps formants and length, does better. */
function isFarOff(voice: SamplerVoice): boolean {
  const { model, waveform } = voice.zone as SamplerZone;
  if ((waveform as Waveform).isStruck || (model as PackedSample).isBrief === true) return false;
  return voice.ratio > NEAR_RATIO || voice.ratio < 1 / NEAR_RATIO;
}

export class HandOver {
  private readonly transform: Transform;

  constructor(
    private readonly setup: EngineSetup<SamplerSignal>,
    private readonly equaliser: WaveformEqualiser,
  ) {
    this.transform = longTransform(setup);
  }

  /** Whether a note that is about to begin does without its waveform. */
  isNeededAtOnce(voice: SamplerVoice): boolean {
    const { model, waveform } = voice.zone as SamplerZone;
    if (model === null || waveform === null) return waveform === null;
    return this.changesTimbre(voice) || (!waveform.isSharp && isFarOff(voice));
  }

  isDue(voice: SamplerVoice): boolean {
    const { model } = voice.zone as SamplerZone;
    if (model === null) return false;
    const { loopEnd, sampleRate } = voice.waveform as Waveform;
    const frame = voice.position / (sampleRate * FRAME_SECONDS);
    const isLooped = voice.sustains && loopEnd > 0;
    const isHeld = voice.sustains && model.steadyTo > model.steadyFrom;
    // A model that comes after its steady part has passed would bring the note back.
    if (!isLooped && frame >= (isHeld ? model.steadyTo : model.frames.length / strideOf(model))) return false;
    if (this.changesTimbre(voice)) return true;
    if (isHeld && !isLooped && frame >= model.steadyTo - HOLD_FRAMES) return true;
    if (voice.age < ATTACK_SECONDS * this.setup.sampleRate) return false;
    return this.setup.signals.playbackRate.value !== 1 || isFarOff(voice);
  }

  /** Sets the phases that the partials of `frame` have in the middle of the coming hop. */
  alignPhases(voice: SamplerVoice, frame: TransposedFrame): void {
    const { phases, spreads } = voice;
    const { channels, sampleRate } = voice.waveform as Waveform;
    const { harmonics, image } = voice.readers[0].sample as PackedSample;
    const { design, isFlat } = this.equaliser;
    const { size } = this.transform;
    const real = this.transform.real.data;
    const imag = this.transform.imag.data;
    const centre = voice.position + (0.5 * HOP_SAMPLES * voice.ratio * sampleRate) / this.setup.sampleRate;
    const seconds = Math.max(WINDOW_SECONDS, (WINDOW_PERIODS * voice.ratio) / frame.pitchHz);
    for (let channel = 0; channel < channels.length; channel++) {
      this.measure(voice, channel, centre | 0, Math.min(size >> 1, 0.5 * seconds * sampleRate) | 0);
      for (let i = 0; i < frame.count + frame.extras; i++) {
        const extra = i - frame.count;
        const hz = extra < 0 ? (i + 1) * frame.unitsHz[i] : frame.extraHz[extra];
        const turnsPerSample = hz / (voice.ratio * sampleRate);
        const bin = Math.min(size >> 1, turnsPerSample * size + 0.5) | 0;
        const shift = isFlat ? 0 : design.phases[Math.min(design.phases.length - 1, hz / design.binHz + 0.5) | 0];
        const turns = (Math.atan2(imag[bin], real[bin]) + shift) / TWO_PI + turnsPerSample * (centre - (centre | 0));
        const at = extra < 0 ? i : MAX_HARMONICS + extra;
        if (channel === 0) phases[at] = turns;
        else if (image !== undefined && (extra >= 0 || harmonics > 0)) {
          const spread = turns - phases[at] - image.columns[3 * (extra < 0 ? i % harmonics : harmonics + extra) + 2];
          spreads[at] = spread - Math.round(spread);
        }
      }
    }
  }

  /** Whether the signals ask for a sound that the waveform does not hold, even in its attack. */
  private changesTimbre({ morphTarget }: SamplerVoice): boolean {
    const { morph, noise, tonal } = this.setup.signals;
    return tonal.value !== noise.value || (morphTarget !== null && morph.value > 0);
  }

  /** Transforms a Hann window of the waveform, with its centre at index 0, so that a peak's phase is that at `centre`. */
  private measure(voice: SamplerVoice, channel: number, centre: number, reach: number): void {
    const { channels, loopStart, loopEnd } = voice.waveform as Waveform;
    const samples = channels[channel];
    const { size } = this.transform;
    const frame = this.transform.frame.data.fill(0);
    for (let i = Math.max(1 - reach, -centre); i < reach; i++) {
      let at = centre + i;
      if (voice.sustains && loopEnd > 0 && at >= loopEnd) at = loopStart + ((at - loopStart) % (loopEnd - loopStart));
      if (at < samples.length) frame[i & (size - 1)] = samples[at] * (1 + Math.cos((Math.PI * i) / reach));
    }
    this.transform.forward();
  }
}
