import { type AdsrSettings, defaultAdsr } from "../engine/adsr.js";
import { checkEnvelope, checkVelocity } from "../engine/field-checks.js";
import { type PlayableEngine, eventChecker, noConfig, refusePreset } from "../engine/playable.js";
import { NOISE_CORE } from "./noise-engine.js";
import type { NoiseEvent } from "./protocol.js";

function envelope(name: string, value: unknown): AdsrSettings {
  return checkEnvelope(name, value, defaultAdsr());
}

/** The engine of `NoiseBandSynth`. It has no config and no presets. */
export const NOISE_ENGINE: PlayableEngine<null, NoiseEvent, "width"> = {
  ...NOISE_CORE,
  prepare(config, preset) {
    refusePreset(NOISE_CORE.info.name, preset);
    return {
      config: noConfig(NOISE_CORE.info.name, config),
      checkEvent: eventChecker<NoiseEvent>({ attack: { envelope, velocity: checkVelocity }, release: { envelope } }),
    };
  },
};
