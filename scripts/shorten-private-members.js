// A rollup plugin that gives the private fields and methods of classes short names, which no app's minifier would dare to do.
import { resolve } from "node:path";
import MagicString from "magic-string";
import ts from "typescript";
import { descendants, parse, sources } from "./sources.js";

const LETTERS = "etisnrhaocludfmpgbvwyxkjqz";
const shortName = (index) => `$${LETTERS[index % LETTERS.length]}${Math.floor(index / LETTERS.length) || ""}`;

const classes = sources.flatMap(({ statements }) => statements.filter(ts.isClassDeclaration));

function privateMembers({ members }) {
  const flags = ts.ModifierFlags;
  const declared = members.filter(
    (member) => ts.isPropertyDeclaration(member) || (ts.isMethodDeclaration(member) && member.body),
  );
  return [...declared, ...(members.find(ts.isConstructorDeclaration)?.parameters ?? [])]
    .filter((field) => (ts.getCombinedModifierFlags(field) & (flags.Private | flags.Static)) === flags.Private)
    .map(({ name }) => name.text);
}

const importsFromTone = ({ statements }, name) =>
  statements
    .filter(({ moduleSpecifier }) => moduleSpecifier?.text === "tone")
    .some((statement) => descendants(statement).some(({ text }) => text === name));

/** How many short names the ancestors of a class may have taken. NaN if they cannot be traced by name. */
function inherited({ heritageClauses, parent: file, name }) {
  const base = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0].expression;
  if (!base || base.name?.text === "AudioWorkletProcessor" || importsFromTone(file, base.text ?? "")) return 0;
  const candidates = classes.filter((other) => other.name.text === base.text && base.text !== name.text);
  const counts = candidates.map((other) => inherited(other) + privateMembers(other).length);
  return counts.length > 0 ? Math.max(...counts) : NaN;
}

/** The object that a property is read from, or undefined if the identifier is not the name of a property being read. */
function receiverOf(identifier) {
  const { parent } = identifier;
  if (ts.isPropertyAccessExpression(parent) && parent.name === identifier) return parent.expression;
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent))
    if ((parent.propertyName ?? parent.name) === identifier) return parent.parent.parent.initializer ?? parent;
}

function shorten(code, id) {
  const declared = classes.filter((declaration) => resolve(declaration.parent.fileName) === id);
  if (declared.length === 0) return null;
  const edited = new MagicString(code);
  const compiled = descendants(parse("compiled.js", code)).filter(ts.isClassLike);
  for (const declaration of declared) {
    const body = compiled.find(({ name }) => name?.text === declaration.name.text);
    const first = inherited(declaration);
    if (!body || Number.isNaN(first)) continue;
    const nodes = descendants(body);
    const isOwnThis = (node) =>
      node.kind === ts.SyntaxKind.ThisKeyword &&
      ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) && !ts.isArrowFunction(outer))?.parent === body;
    privateMembers(declaration).forEach((field, index) => {
      const mentions = nodes.filter((node) => node.text === field);
      const uses = mentions.filter((node) => ts.isIdentifier(node) && receiverOf(node));
      // Without types, another object's field of this name cannot be told from that of another instance.
      if (mentions.some(ts.isStringLiteralLike) || !uses.every((use) => isOwnThis(receiverOf(use)))) return;
      const name = shortName(first + index);
      const method = body.members.find((member) => ts.isMethodDeclaration(member) && member.name.text === field);
      if (method) edited.update(method.name.getStart(), method.name.end, name);
      for (const use of uses) {
        const isShorthand = ts.isBindingElement(use.parent) && !use.parent.propertyName;
        edited.update(use.getStart(), use.end, isShorthand ? `${name}: ${field}` : name);
      }
    });
  }
  return { code: edited.toString(), map: edited.generateMap({ hires: "boundary" }) };
}

/** Most files are in several bundles. */
const results = new Map();

export const shortenPrivateMembers = {
  name: "shorten-private-members",
  transform(code, id) {
    if (!results.has(id)) results.set(id, shorten(code, id));
    const result = results.get(id);
    return result && { code: result.code, map: result.map.toString() };
  },
};
