import { type PlayableEngine, eventChecker, optional, refusePreset } from "../engine/playable.js";
import { checkNumber, checkObject, holdToRange, warnOfUnknown } from "../math/checks.js";
import { createSpace } from "../synthesis/space/spatialiser.js";
import { checkShoe, checkSurface } from "./checks.js";
import { FOOTSTEP_CORE } from "./footstep-engine.js";
import { FOOTSTEP_INFO, type FootstepConfig, type FootstepEvent, type FootstepSignal } from "./protocol.js";

/** The engine of `FootstepSynth`. Its events are `start`, `stop`, `step` and `change`. */
export const FOOTSTEP_ENGINE: PlayableEngine<FootstepConfig, FootstepEvent, FootstepSignal> = {
  info: FOOTSTEP_INFO,
  create: (setup, config) => FOOTSTEP_CORE.create(setup, config),
  prepare(config, preset) {
    refusePreset(FOOTSTEP_INFO.name, preset);
    const given = checkObject("config", config ?? {});
    warnOfUnknown("config", given, ["surface", "shoe"]);
    const [surface, shoe] = [optional(checkSurface), optional(checkShoe)];
    return {
      config: { surface: surface("surface", given.surface, given), shoe: shoe("shoe", given.shoe, given) },
      createSpace,
      checkEvent: eventChecker<FootstepEvent>({
        start: {},
        stop: { fadeSeconds: optional((name, value) => checkNumber(name, value, 0)) },
        step: { velocity: (name, value = 1) => holdToRange(name, value, 0, 1), surface },
        change: { surface, shoe },
      }),
    };
  },
};
