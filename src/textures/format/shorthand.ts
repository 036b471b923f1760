// The short form of a recipe, which people write. The checker turns it into the long form, which the engine plays.
import type { Amount, Level, Range, TextureRecipe, Weights } from "./recipe.js";

/** The checker fills these in if they are left out. */
type Defaulted<Shape> = Shape extends { rangeDb: number }
  ? "rangeDb" | "scatter"
  : Shape extends { tail: unknown }
    ? "octaves" | "tail"
    : Shape extends { dbPerOctave: number }
      ? "count" | "db" | "dbPerOctave"
      : never;

type ShortFields<Shape> = {
  [Name in keyof Shape]: Name extends "colour" | "curves" | "tail" | "signals" | "presets"
    ? Shape[Name]
    : Shorthand<Shape[Name]>;
};

/** Any piece of a recipe, in which a plain number can be a fixed value and fields that have defaults can be left out. */
export type Shorthand<Shape> = Shape extends Amount | Level | Range
  ? number | ShortFields<Shape>
  : Shape extends (infer Item)[]
    ? Shorthand<Item>[]
    : Shape extends object
      ? Weights extends Shape
        ? Shape extends Weights
          ? number | Shape
          : ShortFields<Shape>
        : ShortFields<Omit<Shape, Defaulted<Shape>> & Partial<Pick<Shape, Defaulted<Shape> & keyof Shape>>>
      : Shape;

/** A recipe as it may be written. Every `TextureRecipe` is one. */
export type RecipeInput = ShortFields<TextureRecipe>;
