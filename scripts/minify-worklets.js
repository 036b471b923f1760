// Minifies the audio thread's code. No other code calls into it, so its methods can be renamed, and dropped if unused.
import { minify } from "terser";
import ts from "typescript";
import { descendants, parse, sources } from "./sources.js";

/** The browser and the language call these. */
const CALLED_FROM_OUTSIDE = ["process", "toString", "valueOf", "next", "then"];

/**
 * Messages hold plain data, whose names stand in an interface, an object literal or a string.
 * Any other name of a method or of a field is internal. Terser itself keeps the names that browsers have.
 */
function internalNames() {
  const [members, kept] = [new Set(), new Set(CALLED_FROM_OUTSIDE)];
  for (const source of sources) {
    for (const node of descendants(source)) {
      const name = node.name?.text;
      const isField = ts.isPropertyDeclaration(node) || ts.isParameterPropertyDeclaration(node, node.parent ?? node);
      if (ts.isStringLiteralLike(node)) kept.add(node.text);
      // WebAssembly exports these by name.
      else if (ts.isFunctionDeclaration(node) && source.fileName.endsWith(".simd.ts")) kept.add(name);
      else if (ts.isPropertySignature(node) || (node.parent && ts.isObjectLiteralExpression(node.parent)))
        kept.add(name);
      else if (name && (isField || ts.isClassElement(node) || ts.isMethodSignature(node))) members.add(name);
    }
  }
  return [...members].filter((name) => !kept.has(name));
}

/** The name of the method that a node defines, in a class or as `X.prototype.name = function`. */
function methodName(node) {
  if (ts.isMethodDeclaration(node) || ts.isAccessor(node)) return ts.isClassLike(node.parent) ? node.name : undefined;
  const target = ts.isExpressionStatement(node) ? node.expression.left : undefined;
  return target?.expression?.name?.text === "prototype" ? target.name : undefined;
}

/** Blanks the methods that nothing names. All else stays in its place, so a source map still holds. */
function withoutUnusedMethods(code) {
  const nodes = descendants(parse("worklet.js", code));
  const methods = nodes.filter((node) => methodName(node)?.text);
  const definitions = new Set(methods.map(methodName));
  const isUse = (node) =>
    ts.isStringLiteralLike(node) ||
    (ts.isIdentifier(node) && (ts.isBindingElement(node.parent) || ts.isPropertyAccessExpression(node.parent)));
  const uses = nodes.filter((node) => isUse(node) && !definitions.has(node));
  const used = new Set([...CALLED_FROM_OUTSIDE, ...uses.map(({ text }) => text)]);
  const unused = methods.filter((method) => !used.has(methodName(method).text));
  if (unused.length === 0) return code;
  const blank = (text, { pos, end }) => text.slice(0, pos) + text.slice(pos, end).replace(/./g, " ") + text.slice(end);
  return withoutUnusedMethods(unused.reduce(blank, code));
}

/** An app's minifier writes `let` in the code around the worklets, so the same word here gzips better. V8 compiles both alike. */
const withLet = (code) => code.replace(/^(\s*(?:for \()?)const /gm, "$1let   ");

export const minifyWorklets = ({ code, map }) =>
  minify(withLet(withoutUnusedMethods(code)), {
    ecma: 2021,
    // A function that is moved to its caller becomes a closure made at each call, or a loop that V8 compiles late.
    compress: { inline: false, reduce_funcs: false, passes: 2 },
    // The private names of fft.js begin with an underscore.
    mangle: { properties: { regex: new RegExp(`^(_[a-z]\\w+|${internalNames().join("|")})$`) } },
    sourceMap: { content: map, includeSources: true, asObject: true },
  });
