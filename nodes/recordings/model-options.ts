import type { SoundModelLike } from "../../src/model/sound-model.js";
import { type PartialOptions, withDefaults } from "../host/options.js";

export interface ModelOptions {
  /** What is played. It is copied to the audio thread when it is set, so set it again after editing it. */
  model: SoundModelLike | undefined;
}

/** Reads a constructor's arguments, which are a model and options, or options that hold the model. */
export function withModel<Options extends ModelOptions>(
  defaults: Options,
  first: SoundModelLike | PartialOptions<Options> | undefined,
  second: PartialOptions<Options> | undefined,
): Options {
  const isObject = Object.prototype.toString.call(first) === "[object Object]";
  // Anything that is not clearly options is taken for a model, whose checker can say what is wrong with it.
  const isOptions = first === undefined || (isObject && !("tracks" in first) && !("duration" in first));
  if (isOptions) return withDefaults(defaults, first as PartialOptions<Options>, second);
  return { ...withDefaults(defaults, second), model: first };
}

export function requireModel(nodeName: string, model: SoundModelLike | undefined): SoundModelLike {
  if (model) return model;
  throw new Error(`${nodeName} has no model. Give one to the constructor, or set \`model\`, before starting it.`);
}
