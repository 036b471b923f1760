// The short form of a recipe, which people write. The checker turns it into the long form, which the engine plays.
import type {
  Amount,
  BurstRecipe,
  HitSoundRecipe,
  Level,
  Range,
  RingRecipe,
  TextureRecipe,
  Weights,
} from "./recipe.js";

type ShortFields<Shape> = {
  [Name in keyof Shape]: Name extends "colour" | "curves" | "glide" | "envelope" | "tail" | "signals" | "presets"
    ? Shape[Name]
    : Shorthand<Shape[Name]>;
};

/** The checker fills in the named fields if they are left out. */
type WithDefaults<Shape, Name extends string> = ShortFields<
  Omit<Shape, Name> & Partial<Pick<Shape, Name & keyof Shape>>
>;

/** Whether it is a `Level`, an `Amount` or `Weights`. */
type IsNumeric<Shape> = string extends keyof Shape
  ? Shape extends Weights
    ? true
    : false
  : Shape extends Amount | Level
    ? "by" extends keyof Shape
      ? true
      : false
    : false;

/** Any piece of a recipe, in which a plain number can be a fixed value and fields that have defaults can be left out. */
export type Shorthand<Shape> = Shape extends RingRecipe
  ? WithDefaults<Shape, "count" | "db" | "dbPerOctave">
  : Shape extends BurstRecipe
    ? WithDefaults<Shape, "octaves" | "tail">
    : Shape extends HitSoundRecipe
      ? WithDefaults<Shape, "rangeDb" | "scatter">
      : Shape extends (infer Item)[]
        ? Shape extends Range
          ? number | Range
          : Shorthand<Item>[]
        : Shape extends object
          ? ShortFields<Shape> | (IsNumeric<Shape> extends true ? number : never)
          : Shape;

/** A recipe as it may be written. Every `TextureRecipe` is one. */
export type RecipeInput = ShortFields<TextureRecipe>;
