// What the mixer offers, as data.
import * as Spectral from "tone-spectral";
import type { Layer } from "../scenes/shore.js";
import type { Control } from "../ui/controls.js";

export interface Channel {
  className: `${"Fire" | "Wind" | "Rain" | "Wave" | "Stream" | "Thunder" | "Bird" | "Insect" | "Frog" | "Custom"}Texture`;
  accent: string;
  presets?: readonly string[];
}

export type ChannelOptions = { preset?: string; intensity?: number; volume?: number };

/** The channels that are on. */
export type Mix = Partial<Record<Layer, ChannelOptions>>;

export const CHANNELS: Record<Layer, Channel> = {
  fire: { className: "FireTexture", accent: "#ff9d4d", presets: Spectral.FireTexture.presets },
  wind: { className: "WindTexture", accent: "#c9d6e8", presets: Spectral.WindTexture.presets },
  rain: { className: "RainTexture", accent: "#84b8ff", presets: Spectral.RainTexture.presets },
  thunder: { className: "ThunderTexture", accent: "#b9a7ff", presets: Spectral.ThunderTexture.presets },
  waves: { className: "WaveTexture", accent: "#5fd3f3", presets: Spectral.WaveTexture.presets },
  stream: { className: "StreamTexture", accent: "#7fe0c8", presets: Spectral.StreamTexture.presets },
  birds: { className: "BirdTexture", accent: "#ffe08a", presets: Spectral.BirdTexture.presets },
  frogs: { className: "FrogTexture", accent: "#7fd98c", presets: Spectral.FrogTexture.presets },
  insects: { className: "InsectTexture", accent: "#d3e86b", presets: Spectral.InsectTexture.presets },
  crickets: { className: "CustomTexture", accent: "#b8e07f" },
};

export function controlsOf({ presets }: Channel): Control[] {
  return [
    ...(presets ? [{ path: "preset", choices: presets }] : []),
    { path: "intensity", unit: "%", min: 0, max: 1 },
    { path: "volume", unit: "dB", min: -40, max: 6, step: 0.5 },
  ];
}

export const MIXES: Record<string, Mix> = {
  "beach fire": { fire: {}, waves: { volume: -4 }, wind: { preset: "breeze", volume: -6 } },
  storm: {
    wind: { preset: "storm", volume: -6 },
    rain: { preset: "downpour", volume: -5 },
    thunder: { preset: "overhead" },
    waves: { preset: "storm", volume: -8 },
  },
  "summer night": { fire: { preset: "embers" }, stream: { volume: -6 }, crickets: { volume: -3 } },
  "first light": { birds: {}, stream: { preset: "trickle", volume: -6 }, wind: { preset: "breeze", volume: -9 } },
  marsh: { frogs: {}, insects: { volume: -6 }, waves: { intensity: 0.1, volume: -12 } },
  "passing shower": {
    rain: { preset: "garden" },
    thunder: { preset: "distant" },
    stream: { preset: "trickle", volume: -6 },
  },
};
