import type { SoundModelLike } from "../../src/model/sound-model.js";
import { checkObject } from "../../src/math/checks.js";
import { type Option, type PartialOptions, layOver } from "../host/options.js";

export interface ModelOptions {
  /** What is played. It is copied to the audio thread when it is set, so set it again after editing it. */
  model: SoundModelLike | undefined;
}

/** Reads a constructor's arguments, which are a model and options, or options that hold the model. */
export function withModel<Options extends ModelOptions>(
  first: SoundModelLike | PartialOptions<Options> | undefined,
  second: PartialOptions<Options> | undefined,
): PartialOptions<Options> {
  const isObject = Object.prototype.toString.call(first) === "[object Object]";
  // Anything that is not clearly options is taken for a model, whose checker can say what is wrong with it.
  const isOptions = first === undefined || (isObject && !("tracks" in first) && !("duration" in first));
  const { model, ...options } = checkObject("options", isOptions ? (first ?? {}) : { model: first });
  const { model: secondModel, ...more } = checkObject("options", second ?? {});
  return { ...layOver(options, more), model: isOptions ? (secondModel ?? model) : model } as PartialOptions<Options>;
}

/** It is checked as it is packed, and handed back by reference. */
export function modelOption(): Option<SoundModelLike | undefined, ModelOptions> {
  return { default: undefined, read: ({ model }) => model };
}

export function requireModel(nodeName: string, model: SoundModelLike | undefined): SoundModelLike {
  if (model) return model;
  throw new Error(`${nodeName} has no model. Give one to the constructor, or set \`model\`, before starting it.`);
}
