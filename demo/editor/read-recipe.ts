// Turns text, which may come from anyone's link, into a checked recipe or a remark about one place in it.
import { CustomTexture, type RecipeInput } from "tone-spectral";
import { inspect } from "../audio/inspect.js";
import { type Span, TextError, readJson } from "./json-text.js";

/** Far more than any built-in recipe has, and still quick to read and lay out. */
export const MAX_RECIPE_LENGTH: number = 100_000;

export interface Remark {
  message: string;
  span: Span;
}

/** A remark beside a recipe is a warning. Without one, it is the fault. */
export type Reading = { recipe: RecipeInput; remark?: Remark } | { recipe?: undefined; remark: Remark };

/** The checker's messages begin with a path. One that names a missing field is placed at the field's owner. */
function place(message: string, spans: Map<string, Span>): Remark {
  const owners = [...spans.keys()].filter((path) => message.startsWith(path) && /\W/.test(message[path.length]));
  const nearest = owners.reduce((best, path) => (path.length > best.length ? path : best), "recipe");
  return { message, span: spans.get(nearest) as Span };
}

/** Throws for a bad recipe, and gives the warnings about a good one, which the package only writes to the console. */
function check(recipe: RecipeInput): string[] {
  const warnings: string[] = [];
  const { warn } = console;
  console.warn = (message: string): void => void warnings.push(message);
  try {
    return inspect(
      (context) => new CustomTexture({ recipe, context }),
      () => warnings,
    );
  } finally {
    console.warn = warn;
  }
}

export function readRecipe(text: string): Reading {
  if (text.length > MAX_RECIPE_LENGTH) {
    const message = `A recipe can have ${MAX_RECIPE_LENGTH} characters, and this has ${text.length}`;
    return { remark: { message, span: { start: 0, end: 1 } } };
  }
  let spans = new Map<string, Span>();
  try {
    const json = readJson(text, "recipe");
    spans = json.spans;
    const recipe = json.value as RecipeInput;
    const [warning] = check(recipe);
    return { recipe, remark: warning ? place(warning, spans) : undefined };
  } catch (error) {
    return { remark: error instanceof TextError ? error : place((error as Error).message, spans) };
  }
}
