// Checked configs for use without Tone.
import type { DecodedAudio } from "../formats/audio/decode-audio.js";
import { checkList, checkNumber, checkSampleRate, describe, warnOfUnknown } from "../math/checks.js";
import { finish } from "../math/task.js";
import type { SoundModelLike } from "../model/sound-model.js";
import { checkKnownSettings, checkSamplerSettings, texturePacking } from "./checks.js";
import { playerPacking } from "./model-packing/pack-recording.js";
import {
  MAX_SAMPLER_HZ,
  type PackedTexture,
  type PlayerConfig,
  type PlayerSettings,
  type SamplerConfig,
  type SamplerSettings,
  type SamplerZone,
} from "./protocol.js";
import { samplePacking } from "./sample-packing/pack-sample.js";
import { keptWaveform, waveformPacking } from "./sample-packing/pack-waveform.js";
import type { Waveform } from "./sample-packing/waveform.js";
import { zoneOf } from "./sample-packing/zones.js";

/** The checked config for `PLAYER_ENGINE`. */
export function playerConfig(model: SoundModelLike, settings: Partial<PlayerSettings> = {}): Required<PlayerConfig> {
  return { settings: checkKnownSettings("playerConfig", settings), model: finish(playerPacking(model)) };
}

/** The checked config for `RECORDED_TEXTURE_ENGINE`. */
export function recordedTextureConfig(model: SoundModelLike): { texture: PackedTexture } {
  return { texture: finish(texturePacking(model)) };
}

/** A note's samples, with the model that `analyze` made of them. A struck note can do without, if its frequency is given. */
export interface RecordedNote {
  audio: DecodedAudio;
  model?: SoundModelLike;
  /** The note that it is, in Hz. The default is the model's `pitch`. */
  frequency?: number;
}

function packAudio(name: string, audio: DecodedAudio): Waveform {
  const channels = checkList(`${name}.audio.channels`, audio?.channels, 1, Infinity, (own, samples) => {
    if (samples instanceof Float32Array && samples.length === audio.channels[0].length) return samples;
    throw new TypeError(`${own} must be a Float32Array as long as the others, got ${describe(samples)}`);
  });
  return finish(waveformPacking({ channels, sampleRate: checkSampleRate(audio.sampleRate) }));
}

/** The checked config for `SAMPLER_ENGINE`. Each model is played at its `pitch`, or without one at middle C. */
export function samplerConfig(
  models: readonly (SoundModelLike | RecordedNote)[],
  options: Partial<SamplerSettings> & { morphTarget?: SoundModelLike } = {},
): SamplerConfig {
  const settings = checkSamplerSettings(options);
  warnOfUnknown("samplerConfig", options, [...Object.keys(settings), "morphTarget"]);
  const config: SamplerConfig = { settings, samples: [], morphTarget: null };
  const zones: SamplerZone[] = [];
  checkList("models", models, 1, Infinity, (name, source) => {
    const note = "audio" in Object(source) ? (source as RecordedNote) : undefined;
    const model = note ? note.model : (source as SoundModelLike);
    const waveform = note ? packAudio(name, note.audio) : finish(keptWaveform(source as SoundModelLike));
    if (!waveform) return config.samples.push(finish(samplePacking(source as SoundModelLike)));
    const frequency = note?.frequency;
    const keyHz = frequency === undefined ? undefined : checkNumber(`${name}.frequency`, frequency, 1, MAX_SAMPLER_HZ);
    const packed = model ? finish(samplePacking(model, keyHz, { waveform, start: waveform.lead })) : null;
    // A program may send a model's sample to another sampler, so it is listed too. The zone, being later, is played.
    if (packed && !note) config.samples.push(packed);
    return zones.push(zoneOf(zones.length, keyHz, waveform, packed));
  });
  if (options.morphTarget) config.morphTarget = finish(samplePacking(options.morphTarget));
  return { ...config, zones };
}
