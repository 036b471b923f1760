// Plays a model's attack transient as a waveform: resampled by cubic Hermite interpolation, and filtered once by FFT.
import type { EngineSetup } from "../../engine/engine.js";
import { Transform } from "../../synthesis/frames/transform.js";
import { BinGains } from "../model-voice/bin-gains.js";
import type { SamplerSignal } from "../protocol.js";
import type { SamplerVoice } from "./sampler-voice.js";

/** Room for an attack, and for the bands to ring on either side of it. */
const FFT_SECONDS: number = 0.14;
/** A wave that had to be cut short fades over this many samples. */
const FADE_SAMPLES: number = 256;

export function longTransform({ memory, sampleRate }: EngineSetup): Transform {
  return Transform.of(memory, 2 ** Math.ceil(Math.log2(FFT_SECONDS * sampleRate)));
}

export class AttackWaves {
  preservesFormants: boolean = true;
  private readonly transform: Transform;
  private readonly gains: BinGains;
  private readonly maxLength: number;

  constructor(private readonly setup: EngineSetup<SamplerSignal>) {
    this.transform = longTransform(setup);
    const { size } = this.transform;
    const frequenciesHz = new Float32Array(size / 2 + 1).map((_, bin) => (bin * setup.sampleRate) / size);
    this.gains = new BinGains(setup, frequenciesHz);
    this.maxLength = (7 * size) / 8;
  }

  prepare(voice: SamplerVoice): void {
    const { maxLength, transform } = this;
    const { bands, sampleRate, signals, spectrum } = this.setup;
    const morph = voice.readers[1].sample === null ? 0 : signals.morph.value;
    const frame = transform.frame.data;
    let length = 0;
    for (let side = 0; side < 2; side++) {
      const { sample } = voice.readers[side];
      const gain = side === 0 ? 1 - morph : morph;
      if (sample === null || sample.attack.length < 2 || gain === 0) continue;
      if (length === 0) frame.fill(0);
      const { attack } = sample;
      const ratio = this.preservesFormants ? 1 : (voice.frequency * 2 ** (signals.detune.value / 1200)) / sample.rootHz;
      const step = (ratio * sample.attackRate) / sampleRate;
      const last = attack.length - 1;
      const count = Math.min(maxLength, Math.ceil(last / step));
      for (let i = 0; i < count; i++) {
        const at = Math.min(last - 1, (i * step) | 0);
        const t = i * step - at;
        const before = attack[Math.max(0, at - 1)];
        const after = attack[Math.min(last, at + 2)];
        const rise = attack[at + 1] - attack[at];
        const bend = (1 - t) * (attack[at] - before - rise) + t * (rise - after + attack[at + 1]);
        frame[i] += gain * (attack[at] + t * (rise + 0.5 * (1 - t) * bend));
      }
      length = Math.max(length, count);
    }
    if (length > 0 && !(bands.isFlat && spectrum.isFlat)) {
      transform.forward();
      this.gains.apply(transform);
      transform.inverse();
      length = maxLength;
      for (let i = 0; i < length; i++) frame[i] /= transform.size;
    }
    voice.waveLength = length;
    if (length === 0) return;
    const wave = (voice.wave ??= new Float32Array(maxLength));
    for (let i = 0; i < length; i++) wave[i] = frame[i] * Math.min(1, (maxLength - i) / FADE_SAMPLES);
  }

  add(voice: SamplerVoice, output: Float32Array, start: number, end: number): void {
    const wave = voice.wave as Float32Array;
    const gain = this.setup.signals.noise.value;
    for (let i = start, at = voice.age | 0; i < end && at < voice.waveLength; i++, at++) {
      voice.readAt = at;
      voice.readLevel();
      output[i] += gain * voice.level * wave[at];
    }
  }
}
