import { checkVelocity, secondsOr } from "../../engine/field-checks.js";
import { type PlayableEngine, eventChecker, refusePreset } from "../../engine/playable.js";
import { checkBoolean, checkList, checkNumber, checkObject, describe } from "../../math/checks.js";
import type { PackedSample } from "../samples/packed-sample.js";
import { checkSamplerSettings } from "./config.js";
import { MAX_SAMPLER_HZ, type SamplerConfig, type SamplerEvent, type SamplerSignal } from "./protocol.js";
import { SAMPLER_ENGINE as UNCHECKED } from "./sampler-engine.js";

function checkSample(name: string, value: unknown): PackedSample {
  if (ArrayBuffer.isView(Object(value).frames)) return value as PackedSample;
  throw new TypeError(`${name} must be a sample in what samplerConfig returns, got ${describe(value)}`);
}

const checkSamples = (name: string, value: unknown): PackedSample[] => checkList(name, value, 0, Infinity, checkSample);
const checkTarget = (name: string, value: unknown): PackedSample | null =>
  value == null ? null : checkSample(name, value);
const checkId = (name: string, value: unknown = 0): number => checkNumber(name, value);

/** Plays recorded notes at any pitch and for any length. Its config comes from `samplerConfig`. */
export const SAMPLER_ENGINE: PlayableEngine<SamplerConfig, SamplerEvent, SamplerSignal> = {
  ...UNCHECKED,
  prepare(given, preset) {
    refusePreset(UNCHECKED.info.name, preset);
    if (given == null) throw new TypeError("config must be given: samplerConfig([model]) makes one");
    const { settings = {}, samples, morphTarget } = checkObject("config", given);
    const config: SamplerConfig = {
      settings: checkSamplerSettings(checkObject("config.settings", settings)),
      samples: checkSamples("config.samples", samples),
      morphTarget: checkTarget("config.morphTarget", morphTarget),
    };
    const checkEvent = eventChecker<SamplerEvent>({
      attack: {
        id: checkId,
        frequency: (name, value = config.samples[0]?.rootHz) => checkNumber(name, value, 1, MAX_SAMPLER_HZ),
        velocity: checkVelocity,
        attack: secondsOr(0),
      },
      release: { id: checkId, release: secondsOr(0.1) },
      settings: { settings: (name, value) => checkSamplerSettings(checkObject(name, value)) },
      samples: { samples: checkSamples, isAdded: (name, value = false) => checkBoolean(name, value) },
      morphTarget: { morphTarget: checkTarget },
    });
    return { config, checkEvent };
  },
};
