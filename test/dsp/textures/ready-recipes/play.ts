import { Renderer } from "../../../../src/engine/renderer.js";
import { textureEngine } from "../../../../src/textures/index.js";
import { eventsOf } from "../../../support/recipes.js";
import { START } from "../../../support/textures.js";

export const RATE = 44100;

export const stopped = (recipe, options = {}) => new Renderer(textureEngine(recipe), { seed: 1, ...options });

export const started = (recipe, options = {}) => stopped(recipe, options).send(START);

export const monoOf = ({ left, right }) => left.map((sample, at) => (sample + right[at]) / 2);

export const eventsOfType = (recipe, type, seconds, signals = {}) =>
  eventsOf(textureEngine(recipe), seconds, { signals }).filter((event) => event.type === type);
