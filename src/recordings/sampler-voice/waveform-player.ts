// Plays voices' waveforms by band-limited interpolation with a Kaiser-windowed sinc, a hop at a time.
import type { EngineSetup } from "../../engine/engine.js";
import type { Task } from "../../math/task.js";
import { kaiser } from "../../math/windows.js";
import { HOP_SAMPLES } from "../../synthesis/frames/frame-size.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import type { SamplerSignal } from "../protocol.js";
import type { Waveform } from "../sample-packing/waveform.js";
import { type PolyphaseFilter, type Resample, type ResampleWorkspace, resampleKernel } from "./resample.kernel.js";
import { GAIN, GAIN_STEP, POSITION, SETTINGS_LENGTH, STEP } from "./resample.layout.js";
import type { SamplerVoice } from "./sampler-voice.js";

/** For a waveform that is not sped up. */
const TAPS: number = 16;
const PHASES: number = 64;
const KAISER_BETA: number = 7;
/** A waveform that is sped up needs a lower cutoff, and so a longer filter. There is one for each step of this scale. */
const FILTERS_PER_OCTAVE: number = 4;
const FILTER_OCTAVES: number = 4;
/** A waveform that would be sped up by more than this is silent. */
const MAX_STEP: number = 64;
/** During a voice's `attack`, its gain is worked out anew after this many samples. */
const ATTACK_SPAN: number = 16;

function* buildFilters(memory: Arena): Task<PolyphaseFilter[]> {
  const window = kaiser(KAISER_BETA);
  const filters: PolyphaseFilter[] = [];
  for (let index = 0; index <= FILTERS_PER_OCTAVE * FILTER_OCTAVES; index++) {
    const stretch = 2 ** (index / FILTERS_PER_OCTAVE);
    const [taps, phases] = [4 * Math.round((TAPS * stretch) / 4), Math.ceil(PHASES / stretch)];
    const table = memory.floats((phases + 1) * taps);
    for (let phase = 0; phase <= phases; phase++, yield 0) {
      const row = table.data.subarray(phase * taps, (phase + 1) * taps);
      let sum = 0;
      for (let tap = 0; tap < taps; tap++) {
        const offset = tap + 1 - taps / 2 - phase / phases;
        const angle = (Math.PI * offset) / stretch;
        sum += row[tap] = window(0.5 + offset / taps) * (angle === 0 ? 1 : Math.sin(angle) / angle);
      }
      for (let tap = 0; tap < taps; tap++) row[tap] /= sum;
    }
    filters.push({ table, taps, phases });
  }
  return filters;
}

/** Copies `count` samples from index `from`. They repeat from `loopEnd` if it is not 0, and are 0 outside the waveform. */
function gather(
  samples: Float32Array,
  from: number,
  count: number,
  loopStart: number,
  loopEnd: number,
  target: Float32Array,
): void {
  let i = 0;
  for (; i < count && from + i < 0; i++) target[i] = 0;
  const plain = Math.min(count, (loopEnd || samples.length) - from);
  for (; i < plain; i++) target[i] = samples[from + i];
  for (; i < count; i++)
    target[i] = loopEnd > 0 ? samples[loopStart + ((from + i - loopStart) % (loopEnd - loopStart))] : 0;
}

export class WaveformPlayer {
  /** The present hop of the left and the right channel. */
  readonly outputs: readonly Floats[];
  private readonly filters: PolyphaseFilter[];
  private readonly resample: Resample;
  private readonly workspace: ResampleWorkspace;

  constructor(private readonly setup: EngineSetup<SamplerSignal>) {
    const { memory } = setup;
    this.filters = memory.sharedInSteps("sinc filters", buildFilters);
    this.resample = resampleKernel(memory);
    this.outputs = [0, 1].map(() => memory.floats(HOP_SAMPLES));
    const inputs = [0, 1].map(() => memory.floats(MAX_STEP * HOP_SAMPLES + TAPS * 2 ** FILTER_OCTAVES + 1));
    this.workspace = { settings: memory.doubles(SETTINGS_LENGTH), inputs, outputs: this.outputs };
  }

  clear(): void {
    for (let channel = 0; channel < 2; channel++) this.outputs[channel].data.fill(0);
  }

  /** Adds the voice from sample `start` to the end of the hop, where its gain is the one that its model leaves it. */
  add(voice: SamplerVoice, start: number): void {
    const { signals } = this.setup;
    const span = voice.age < voice.attack && voice.modelShare === 0 ? ATTACK_SPAN : HOP_SAMPLES;
    const settings = this.workspace.settings.data;
    for (let from = start; from < HOP_SAMPLES && voice.waveform !== null; from += span) {
      const to = Math.min(HOP_SAMPLES, from + span);
      voice.readAt = voice.age + to - start;
      voice.readLevel();
      const gain = voice.level * (1 - voice.modelShare) * signals.tonal.value;
      settings[GAIN] = voice.waveformGain;
      settings[GAIN_STEP] = (gain - voice.waveformGain) / (to - from);
      voice.waveformGain = gain;
      this.addSpan(voice, from, to);
    }
    if (voice.modelShare === 1) voice.waveform = null;
  }

  private addSpan(voice: SamplerVoice, start: number, end: number): void {
    const { filters, workspace } = this;
    const { channels, sampleRate, loopStart, loopEnd } = voice.waveform as Waveform;
    const step = (voice.ratio * sampleRate) / this.setup.sampleRate;
    const wrapAt = voice.sustains ? loopEnd : 0;
    const stretch = Math.round((FILTERS_PER_OCTAVE / Math.LN2) * Math.log(Math.max(1, step))) | 0;
    const filter = filters[Math.min(filters.length - 1, stretch)];
    const whole = voice.position | 0;
    if (step <= MAX_STEP) {
      const settings = workspace.settings.data;
      settings[POSITION] = voice.position - whole;
      settings[STEP] = step;
      const count = ((settings[POSITION] + step * (end - start - 1)) | 0) + filter.taps;
      const from = whole + 1 - (filter.taps >> 1);
      for (let channel = 0; channel < channels.length; channel++)
        gather(channels[channel], from, count, loopStart, wrapAt, workspace.inputs[channel].data);
      this.resample(workspace, filter, channels.length - 1, start, end);
    }
    voice.position += step * (end - start);
    // The position stays a filter's length into the loop, so that the taps behind it read the loop and not the attack.
    const past = voice.position - wrapAt - filter.taps;
    if (wrapAt > 0 && past >= 0)
      voice.position -= (loopEnd - loopStart) * (1 + Math.floor(past / (loopEnd - loopStart)));
    else if (wrapAt === 0 && past >= channels[0].length) voice.waveform = null;
  }
}
