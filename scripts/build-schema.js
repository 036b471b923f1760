// Builds the JSON Schema of a recipe from its types. Their comments give the descriptions, the limits and the defaults.
import { readFileSync } from "node:fs";
import ts from "typescript";

const PATH = "src/textures/format/recipe.ts";
const NUMBER = "(-?\\d+(?:\\.\\d+)?)";
const NAME = { type: "string", pattern: "^[A-Za-z]\\w{0,39}$" };
/** A field of the types is a control's name or an event's, unless it is one of these. */
const FREE_TEXT = { $schema: { type: "string", maxLength: 2000 } };

const between = (minimum, maximum) => ({ type: "number", minimum, maximum });
const pairOf = (...items) => ({ type: "array", items, minItems: 2, maxItems: 2 });
const namedOf = (item, most) => ({
  type: "object",
  propertyNames: NAME,
  additionalProperties: item,
  maxProperties: most,
});
const reference = (name) => ({ $ref: `#/definitions/${name}` });
const commentOf = (node) => node.jsDoc?.at(-1).comment.replace(/\s+/g, " ");

const WEIGHTS = { anyOf: [between(-120, 120), namedOf(between(-120, 120), 12)] };

export function buildSchema() {
  const { statements } = ts.createSourceFile(PATH, readFileSync(PATH, "utf8"), ts.ScriptTarget.Latest, true);
  const interfaces = new Map(statements.filter(ts.isInterfaceDeclaration).map((node) => [node.name.text, node]));
  const definitions = { Weights: WEIGHTS };

  const membersOf = ({ heritageClauses, members }) => [
    ...(heritageClauses?.[0].types ?? []).flatMap(({ expression }) => membersOf(interfaces.get(expression.text))),
    ...members,
  ];

  /** `value` is the schema of a number that has no limits of its own, as that of an `Amount` has not. */
  function objectOf(name, value) {
    const members = membersOf(interfaces.get(name));
    const isRequired = (member) => !member.questionToken && !/\bDefault /.test(commentOf(member) ?? "");
    return {
      description: commentOf(interfaces.get(name)),
      type: "object",
      properties: Object.fromEntries(members.map((member) => [member.name.text, fieldOf(member, value)])),
      required: members.filter(isRequired).map((member) => member.name.text),
      additionalProperties: false,
    };
  }

  function fieldOf(member, value) {
    const description = commentOf(member) ?? commentOf(interfaces.get(member.type.getText()) ?? {});
    const [limits, most, usual] = [`From ${NUMBER} to ${NUMBER}`, `Up to ${NUMBER}`, `Default ${NUMBER}`].map(
      (pattern) => description?.match(pattern)?.slice(1).map(Number),
    );
    const number = limits ? between(...limits) : (value ?? { type: "number" });
    const schema = typeOf(member.type, { name: member.name.text, number, most: most?.[0] });
    // Validators pass over whatever stands beside a reference.
    return { description, default: usual?.[0], ...(schema.$ref ? { allOf: [schema] } : schema) };
  }

  function typeOf(node, field) {
    const { name, number, most } = field;
    if (ts.isArrayTypeNode(node)) return { type: "array", items: typeOf(node.elementType, field), maxItems: most };
    if (ts.isLiteralTypeNode(node)) return { enum: [JSON.parse(node.getText())] };
    if (ts.isUnionTypeNode(node)) {
      const kinds = node.types.map((type) => typeOf(type, field));
      return kinds.every((kind) => kind.enum) ? { enum: kinds.flatMap((kind) => kind.enum) } : { anyOf: kinds };
    }
    // The only tuple is a burst's tail.
    if (ts.isTupleTypeNode(node)) return pairOf(between(-120, 0), between(0.0001, 2));
    const type = node.typeName?.text ?? node.getText();
    switch (type) {
      case "number":
        return number;
      case "boolean":
        return { type };
      case "string":
        return FREE_TEXT[name] ?? NAME;
      case "Record":
        return namedOf(typeOf(node.typeArguments[1], { ...field, most: undefined }), most);
      case "Range":
        return { anyOf: [number, pairOf(number, number)] };
      case "Amount":
        return { anyOf: [number, objectOf(type, number)] };
      case "Points": {
        const place = name === "colour" ? between(5, 48000) : between(0, 1);
        return { type: "array", items: pairOf(place, number), minItems: 2, maxItems: 64 };
      }
      default:
        definitions[type] ??= type === "Level" ? { anyOf: [between(-120, 0), objectOf(type)] } : objectOf(type);
        return reference(type);
    }
  }

  const recipe = objectOf("TextureRecipe");
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Texture recipe",
    ...recipe,
    definitions,
  };
  return JSON.stringify(schema, null, 1);
}
