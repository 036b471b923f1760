import type { EngineInfo } from "../engine/engine.js";
import type { SignalSpec, SignalSpecs } from "../engine/signals.js";
import { bandNoiseLatency } from "../synthesis/band-noise/latency.js";
import { type PlaybackEvent, TEXTURE_SIGNALS } from "../synthesis/fades/playback.js";
import type { TextureRecipe } from "./recipe.js";

/** A pop, whoosh, drip or crash. */
export interface OneOffEvent {
  type: "oneOff";
  /** From 0 to 1. */
  velocity: number;
  /** Seconds. Only a whoosh has a use for it. */
  duration?: number;
}

export type TextureEvent = PlaybackEvent | OneOffEvent;

/** All that makes one texture differ from another. */
export interface Texture<Preset extends string = string> {
  readonly info: EngineInfo;
  readonly recipe: TextureRecipe;
  /** Values of signals. Those left out take their defaults. */
  readonly presets: Readonly<Record<Preset, Readonly<Record<string, number>>>>;
}

const LEVEL: SignalSpec = { default: 1, min: 0, max: 4, units: "gain" };

function share(value: number): SignalSpec {
  return { default: value, min: 0, max: 1, units: "normalRange" };
}

function textureInfo(name: string, signals: SignalSpecs): EngineInfo {
  return { name, signals: { ...TEXTURE_SIGNALS, ...signals }, latencySamples: bandNoiseLatency };
}

// The signals after the blank line in each are traits: only presets set them, and so one preset glides into the next.

export const FIRE_INFO: EngineInfo = /* @__PURE__ */ textureInfo("fire", {
  combustion: LEVEL,
  hiss: LEVEL,
  crackle: LEVEL,
  crackleRate: { default: 30, min: 0, max: 500, units: "positive" },

  enclosure: /* @__PURE__ */ share(0),
  draught: /* @__PURE__ */ share(0),
});

export const WIND_INFO: EngineInfo = /* @__PURE__ */ textureInfo("wind", {
  gustiness: /* @__PURE__ */ share(0.5),
  whistle: /* @__PURE__ */ share(0.3),
  rustle: /* @__PURE__ */ share(0.2),

  hollowness: /* @__PURE__ */ share(0),
});

export const RAIN_INFO: EngineInfo = /* @__PURE__ */ textureInfo("rain", {
  bed: LEVEL,
  drops: LEVEL,
  dropRate: { default: 160, min: 0, max: 1000, units: "positive" },

  leaves: /* @__PURE__ */ share(1),
  roof: /* @__PURE__ */ share(0),
  water: /* @__PURE__ */ share(0),
});

export const WAVE_INFO: EngineInfo = /* @__PURE__ */ textureInfo("wave", {
  period: { default: 6, min: 0.5, max: 60, units: "time" },
  foam: /* @__PURE__ */ share(0.5),

  nearness: /* @__PURE__ */ share(0.5),
  shelter: /* @__PURE__ */ share(0),
});
