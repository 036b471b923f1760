import type { EngineDefinition } from "../engine/engine.js";
import { type PlayableEngine, noConfig, refusePreset } from "../engine/playable.js";
import { FILTER_ENGINE as UNCHECKED_FILTER } from "./filter-engine.js";
import type { FilterSignal, VocoderSignal } from "./protocol.js";
import { VOCODER_ENGINE as UNCHECKED_VOCODER } from "./vocoder-engine.js";

function checked<Signal extends string>(
  engine: EngineDefinition<null, never, Signal>,
): PlayableEngine<null, never, Signal> {
  const { name } = engine.info;
  return {
    ...engine,
    prepare(config, preset) {
      refusePreset(name, preset);
      const checkEvent = (): never => {
        throw new TypeError(`The ${name} engine has no events. Give it sound with feed.`);
      };
      return { config: noConfig(name, config), checkEvent };
    },
  };
}

/** The engine of `SpectralFilter`. Give it sound with `feed`. */
export const FILTER_ENGINE: PlayableEngine<null, never, FilterSignal> = /* @__PURE__ */ checked(UNCHECKED_FILTER);

/** The engine of `Vocoder`. `feed` gives it speech on input 0, and a carrier on input 1. */
export const VOCODER_ENGINE: PlayableEngine<null, never, VocoderSignal> = /* @__PURE__ */ checked(UNCHECKED_VOCODER);
