import { checkObject, describe } from "../../src/math/checks.js";
import type { SoundModelLike } from "../../src/model/sound-model.js";
import { type AudioSource, isSource } from "../analysis/load-source.js";
import { type OptionTable, type PartialOptions, callbackOption, mergeOptions } from "../host/options/options.js";

export interface ModelOptions {
  /** What is played. It is copied to the audio thread when it is set, so set it again after editing it. */
  model: SoundModelLike | undefined;
  /** In place of `model`: anything that `loadModel` takes. */
  url: AudioSource | undefined;
  /** Called when `url` has loaded. */
  onload: (() => void) | undefined;
}

/** Anything that is not clearly options is taken for a model or a source, whose checker can say what is wrong with it. */
export function isOptions(value: unknown): boolean {
  if (value === undefined) return true;
  const isObject = Object.prototype.toString.call(value) === "[object Object]" && !isSource(value);
  return isObject && !("tracks" in (value as object)) && !("duration" in (value as object));
}

/** Reads a constructor's arguments: a model or a source and then options or `onload`, or options alone. */
export function withModel<Options extends ModelOptions>(first: unknown, second: unknown): PartialOptions<Options> {
  const own = isOptions(first) ? (first ?? {}) : { [isSource(first) ? "url" : "model"]: first };
  const { model, url, ...options } = checkObject("options", own);
  const later = checkObject("options", typeof second === "function" ? { onload: second } : (second ?? {}));
  const { model: laterModel, url: laterUrl, ...more } = later;
  const isLater = isOptions(first) && (laterModel ?? laterUrl) !== undefined;
  return {
    ...mergeOptions(options, more),
    ...(isLater ? { model: laterModel, url: laterUrl } : { model, url }),
  } as PartialOptions<Options>;
}

export function checkSource(source: AudioSource | undefined, name: string): AudioSource {
  if (isSource(source) && source !== "") return "href" in Object(source) ? String(source) : source;
  throw new TypeError(
    `${name} must be a URL, Blob, ArrayBuffer, AudioBuffer or ToneAudioBuffer, got ${describe(source)}`,
  );
}

/** A model is checked as it is packed, and handed back by reference, unless an address can stand for it. */
export function modelOptions<Node extends { onload: unknown }>(
  optionsOf: (node: Node) => ModelOptions,
): OptionTable<ModelOptions, Node> {
  const hasAddress = (node: Node): boolean => typeof optionsOf(node).url === "string";
  return {
    model: { default: undefined, read: (node) => (hasAddress(node) ? undefined : optionsOf(node).model) },
    url: {
      default: undefined,
      check: checkSource,
      read: (node) => (hasAddress(node) ? optionsOf(node).url : undefined),
    },
    onload: callbackOption("onload", undefined),
  };
}
