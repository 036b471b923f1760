import { Renderer } from "../../src/engine/renderer.js";
import { NOISE_ENGINE } from "../../src/noise/definition.js";

const curves = { attackCurve: "linear", decayCurve: "linear", releaseCurve: "linear" };
export const GATE = { attack: 0, decay: 0, sustain: 1, release: 0, ...curves };
export const NOISE_ON = { type: "attack", envelope: GATE, velocity: 1 };
export const NOISE_OFF = { type: "release", envelope: GATE };

export const idleNoise = (options = {}) => new Renderer(NOISE_ENGINE, { config: null, ...options });

/** The noise engine, at full level from its first sample. */
export const noise = (options = {}) => idleNoise(options).send(NOISE_ON);

export const onlyBand = (band) => (_, index) => Number(index === band);
