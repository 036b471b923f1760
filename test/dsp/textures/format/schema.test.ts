import Ajv from "ajv";
import { expect } from "chai";
import { buildSchema } from "../../../../scripts/build-schema.js";
import { checkRecipe } from "../../../../src/textures/checks.js";
import { copy, pathsOf, storedRecipe, withField } from "../../../support/recipes.js";

/** A schema cannot compare one field with another, so only the checker finds these faults. */
const RELATIONS = [
  /must be above the .* before it/,
  /must be one of "intensity"/,
  /^recipe\.presets\.\w+\.\w+ must be a finite number from .*, got -?\d/,
  /^recipe\.signals\.\w+\.(default|min|max) must be a finite number .*, got (-?\d|undefined)/,
  /or it would be silent/,
];

describe("the recipes' JSON Schema @long", () => {
  let schema, validate;
  const full = storedRecipe(2);
  before(() => {
    schema = JSON.parse(buildSchema());
    validate = new Ajv({ strict: true, validateSchema: true }).compile(schema);
  });

  /** A piece of the schema, and all the forms that it refers to. */
  function formsOf(piece) {
    if (piece.$ref) return formsOf(schema.definitions[piece.$ref.split("/").at(-1)]);
    return [piece, ...(piece.anyOf ?? piece.allOf ?? []).flatMap(formsOf)];
  }
  function formsAt(path) {
    const inside = (key) => (form) => {
      const piece = form.properties?.[key] ?? form.items?.[key] ?? form.items ?? form.additionalProperties;
      return piece ? formsOf(piece) : [];
    };
    return path.reduce((forms, key) => forms.flatMap(inside(key)), [schema]);
  }

  it("accepts a recipe of each version", () => {
    for (const version of [1, 2])
      expect(validate(storedRecipe(version)), JSON.stringify(validate.errors)).to.equal(true);
  });

  it("describes each of its fields, and the stored recipe uses them all", () => {
    const fields = pathsOf(schema).filter((path) => path.at(-2) === "properties");
    const at = (path) => path.reduce((piece, key) => piece[key], schema);
    const identity = (name, field) => `${name}: ${field.description}`;
    const used = pathsOf(full).map((path) => identity(path.at(-1), formsAt(path)[0]));
    expect(fields.filter((path) => !at(path).description).map(String)).to.eql([]);
    expect(fields.map((path) => identity(path.at(-1), at(path))).filter((field) => !used.includes(field))).to.eql([]);
  });

  it("agrees with the checker at and past each limit, on each kind of value, and on what can be left out", () => {
    const counts = { true: 0, false: 0 };
    for (const path of pathsOf(full)) {
      const old = path.reduce((data, key) => data[key], full);
      const many = (count) =>
        Object.fromEntries(Array.from({ length: count }, (_, i) => [`extra${i}`, Object.values(old)[0]]));
      const probes = [undefined, null, "a b", "", true, [], {}, 0.5, -1e7, 1e7];
      if (typeof old === "object" && !Array.isArray(old)) probes.push({ ...old, stray: [] });
      for (const { minimum, maximum, maxItems, maxProperties, enum: choices = [] } of formsAt(path)) {
        probes.push(...choices);
        if (minimum !== undefined) probes.push(minimum, maximum, minimum - 1e-5, maximum + 1e-5);
        if (maxItems) probes.push(...[maxItems, maxItems + 1].map((length) => new Array(length).fill(old[0])));
        const room = maxProperties - Object.keys(old).length;
        if (maxProperties) probes.push({ ...old, ...many(room) }, { ...old, ...many(room + 1) });
      }
      for (const probe of probes) {
        const recipe = copy(withField(full, path, () => probe));
        let refusal = "";
        try {
          checkRecipe(recipe);
        } catch (error) {
          refusal = error.message;
        }
        const isValid = validate(recipe);
        const isBackwards = Array.isArray(probe) || typeof probe === "number" ? isOutOfOrder(recipe, path) : false;
        if (isValid && (isBackwards || RELATIONS.some((pattern) => pattern.test(refusal)))) continue;
        expect(isValid, `${path.join(".")} = ${JSON.stringify(probe)?.slice(0, 80)}: ${refusal}`).to.equal(!refusal);
        counts[isValid]++;
      }
    }
    expect(Math.min(counts.true, counts.false)).to.be.above(700);
  });
});

/** Whether the field is in a range whose ends are the wrong way round. */
function isOutOfOrder(recipe, path) {
  const [low, high] = [path.slice(0, -1).reduce((data, key) => data[key], recipe)].flat();
  return ["hz", "seconds", "gap", "repeats", "count"].includes(path.at(-2)) && low > high;
}
