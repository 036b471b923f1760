import { type AdsrSettings, defaultAdsr } from "../engine/adsr.js";
import { checkEnvelope, checkVelocity } from "../engine/field-checks.js";
import { type PlayableEngine, eventChecker, noConfig, refusePreset } from "../engine/playable.js";
import { NOISE_ENGINE as UNCHECKED } from "./noise-engine.js";
import type { NoiseEvent } from "./protocol.js";

function envelope(name: string, value: unknown): AdsrSettings {
  return checkEnvelope(name, value, defaultAdsr());
}

/** The engine of `NoiseBandSynth`. It has no config and no presets. */
export const NOISE_ENGINE: PlayableEngine<null, NoiseEvent, "width"> = {
  ...UNCHECKED,
  prepare(config, preset) {
    refusePreset(UNCHECKED.info.name, preset);
    return {
      config: noConfig(UNCHECKED.info.name, config),
      checkEvent: eventChecker<NoiseEvent>({ attack: { envelope, velocity: checkVelocity }, release: { envelope } }),
    };
  },
};
