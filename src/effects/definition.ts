import type { EngineDefinition } from "../engine/engine.js";
import { type PlayableEngine, eventChecker, noConfig, refusePreset } from "../engine/playable.js";
import { FILTER_CORE } from "./filter-engine.js";
import type { FilterEvent, FilterSignal, VocoderSignal } from "./protocol.js";
import { VOCODER_CORE } from "./vocoder-engine.js";

function checked<Event, Signal extends string>(
  engine: EngineDefinition<null, Event, Signal>,
  createEventCheck: () => (event: unknown) => Event,
): PlayableEngine<null, Event, Signal> {
  const { name } = engine.info;
  return {
    ...engine,
    prepare(config, preset) {
      refusePreset(name, preset);
      return { config: noConfig(name, config), checkEvent: createEventCheck() };
    },
  };
}

function refuseEvent(): never {
  throw new TypeError("The vocoder engine has no events. Give it sound with feed.");
}

/** The engine of `SpectralFilter`. Give it sound with `feed`. Its one event is `capture`. */
export const FILTER_ENGINE: PlayableEngine<null, FilterEvent, FilterSignal> = /* @__PURE__ */ checked(FILTER_CORE, () =>
  eventChecker<FilterEvent>({ capture: {} }),
);

/** The engine of `Vocoder`. `feed` gives it speech on input 0, and a carrier on input 1. */
export const VOCODER_ENGINE: PlayableEngine<null, never, VocoderSignal> = /* @__PURE__ */ checked(
  VOCODER_CORE,
  () => refuseEvent,
);
