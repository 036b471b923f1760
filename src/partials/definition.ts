import { type AdsrSettings, defaultAdsr } from "../engine/adsr.js";
import { checkEnvelope, checkVelocity, secondsOr } from "../engine/field-checks.js";
import { type EventChecks, type FieldCheck, type PlayableEngine, eventChecker, optional } from "../engine/playable.js";
import { signalsOfSpectrum } from "../engine/spectrum/settings.js";
import { checkBoolean, checkNumber, checkObject, warnOfUnknown } from "../math/checks.js";
import { type MadeConfig, configOver, partialsConfig } from "./builders.js";
import { checkSettings, defaultSettings } from "./checks.js";
import { PARTIALS_CORE } from "./partials-engine.js";
import { type PartialsPatch, presetSignals } from "./presets/patch.js";
import { type PartialsPreset, presetPatch } from "./presets/index.js";
import {
  MAX_NOTE_HZ,
  type PartialsConfig,
  type PartialsEvent,
  type PartialsSettings,
  type PartialsSignal,
  type TimbreData,
} from "./protocol.js";

function checkTimbreData(name: string, value: unknown): TimbreData {
  const { amplitudes, ratios, phases } = checkObject(name, value);
  if (amplitudes instanceof Float32Array && ratios instanceof Float64Array && phases instanceof Float32Array) {
    const isValid = (list: Float32Array | Float64Array): boolean =>
      list.length === amplitudes.length && list.every(Number.isFinite);
    if ([amplitudes, ratios, phases].every(isValid)) return { amplitudes, ratios, phases };
  }
  throw new TypeError(`${name} must come from partialsConfig or partialsEdit`);
}

function checkChanges(name: string, value: unknown): Partial<PartialsSettings> {
  const settings = checkObject(name, value);
  warnOfUnknown(name, settings, Object.keys(defaultSettings()));
  return checkSettings(settings);
}

function checkConfig(value: unknown, patch: PartialsPatch | undefined): PartialsConfig {
  const fields = checkObject("config", value ?? {});
  // A config without a timbre is read as the options of `partialsConfig`.
  const made: Partial<MadeConfig> = fields.timbre === undefined ? partialsConfig(fields) : fields;
  const { given, timbre, monophonic = false, ...settings } = made;
  const config: PartialsConfig = {
    ...defaultSettings(),
    ...checkChanges("config", settings),
    timbre: checkTimbreData("config.timbre", timbre),
    monophonic: checkBoolean("config.monophonic", monophonic),
  };
  if (!patch || !given) return config;
  const voiced = configOver(patch, given);
  return {
    ...config,
    timbre: voiced.timbre,
    keyframes: voiced.keyframes,
    evenLoudness: voiced.evenLoudness,
    unison: voiced.unison,
  };
}

/** `defaults` replace the stages that `partialsAttack` or `partialsRelease` filled in, unless they were changed since. */
function envelopeCheck(defaults: AdsrSettings): FieldCheck<AdsrSettings> {
  const filled = defaultAdsr();
  return (name, value, { defaultStages }) => {
    const stages = { ...checkObject(name, value ?? {}) };
    for (const stage of Array.isArray(defaultStages) ? (defaultStages as (keyof AdsrSettings)[]) : [])
      if (stages[stage] === filled[stage]) delete stages[stage];
    return checkEnvelope(name, stages, defaults);
  };
}

function eventChecks(defaults: AdsrSettings): EventChecks<PartialsEvent> {
  const note = {
    frequency: optional((name, value) => checkNumber(name, value, 0, MAX_NOTE_HZ)),
    envelope: envelopeCheck(defaults),
    id: optional((name, value) => checkNumber(name, value)),
  };
  return {
    attack: { ...note, velocity: checkVelocity, portamento: secondsOr(0) },
    release: note,
    note: { portamento: secondsOr(0) },
    timbre: { timbre: checkTimbreData, rampSeconds: secondsOr(0) },
    settings: { settings: checkChanges },
  };
}

function signalsOf(patch: PartialsPatch): Record<string, number> {
  return {
    ...presetSignals((name) => patch[name]),
    ...signalsOfSpectrum("spectrum", patch.spectrum),
    ...signalsOfSpectrum("noiseSpectrum", patch.noiseSpectrum),
  };
}

/** Notes made of up to 16,384 partials and noise, by inverse FFT. */
export const PARTIALS_ENGINE: PlayableEngine<PartialsConfig, PartialsEvent, PartialsSignal, PartialsPreset> = {
  ...PARTIALS_CORE,
  prepare(config, preset) {
    const patch = preset === undefined ? undefined : presetPatch(preset);
    return {
      config: checkConfig(config, patch),
      signals: patch && signalsOf(patch),
      shapes: patch && { spectrum: patch.spectrum.shapes, noiseSpectrum: patch.noiseSpectrum.shapes },
      checkEvent: eventChecker(eventChecks(patch?.envelope ?? defaultAdsr()), ["defaultStages"]),
    };
  },
};
