// Finds what one version of the types has taken from another. Assignability alone would not do: it refuses a new
// preset's name, which `get()` may return, and lets an optional field vanish.
import ts from "typescript";

/** Whether users supply a value or receive it. An exported type, seen by itself, may serve for either. */
type Flow = "in" | "out" | "either";

const { TypeFlags, ObjectFlags, SymbolFlags, ModifierFlags, SignatureKind } = ts;

/** The compiler's codes for a name, an export or a module that it cannot find. */
const UNRESOLVED: number[] = [2304, 2305, 2307, 2724];

const isOptional = (symbol: ts.Symbol): boolean => Boolean(symbol.flags & SymbolFlags.Optional);
const isClass = (type: ts.Type): boolean => Boolean(type.symbol?.flags & SymbolFlags.Class);
const members = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);
const hasObjectFlag = (type: ts.Type, flag: number): boolean => Boolean((type as ts.ObjectType).objectFlags & flag);
const isStructured = (type: ts.Type): boolean => Boolean(type.flags & (TypeFlags.Object | TypeFlags.Intersection));

const isForeign = (symbol?: ts.Symbol): boolean =>
  symbol?.declarations?.every((node) => node.getSourceFile().fileName.includes("/node_modules/")) ?? false;

const isHidden = (node?: ts.Declaration): boolean =>
  node !== undefined &&
  (Boolean(ts.getCombinedModifierFlags(node) & ModifierFlags.NonPublicAccessibilityModifier) ||
    ts.getJSDocTags(node).some((tag) => tag.tagName.text === "internal"));

const isWritable = ({ flags, declarations = [] }: ts.Symbol): boolean =>
  flags & SymbolFlags.Accessor
    ? Boolean(flags & SymbolFlags.SetAccessor)
    : !declarations.some((node) => ts.getCombinedModifierFlags(node) & ModifierFlags.Readonly);

const typeParameters = ({ declarations = [] }: ts.Symbol): readonly ts.TypeParameterDeclaration[] =>
  declarations.map((node) => (node as ts.InterfaceDeclaration).typeParameters).find(Boolean) ?? [];

class Comparison {
  /** A pair still being compared counts as kept, which ends the walk through recursive types. */
  private readonly known: Map<ts.Type, Map<ts.Type, Partial<Record<Flow, string[]>>>> = new Map();

  constructor(private readonly checker: ts.TypeChecker) {}

  modules(before: ts.Symbol, after: ts.Symbol): string[] {
    const { checker } = this;
    const resolve = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    const isValue = (module, name) => checker.getTypeOfSymbol(module).getProperty(name) !== undefined;
    return checker.getExportsOfModule(before).flatMap((exported) => {
      const { name } = exported;
      const match = checker.tryGetMemberInModuleExports(name, after);
      if (!match || (isValue(before, name) && !isValue(after, name))) return [`${name} is no longer exported`];
      const [old, now] = [resolve(exported), resolve(match)];
      const losses = this.typeParameters(old, now);
      if (old.flags & SymbolFlags.Type)
        losses.push(
          ...this.types(checker.getDeclaredTypeOfSymbol(old), checker.getDeclaredTypeOfSymbol(now), "either"),
        );
      if (isValue(before, name))
        losses.push(...this.types(checker.getTypeOfSymbol(old), checker.getTypeOfSymbol(now), "out"));
      return losses.map((loss) => name + loss);
    });
  }

  private typeParameters(old: ts.Symbol, now: ts.Symbol): string[] {
    const [before, after] = [typeParameters(old), typeParameters(now)];
    if (after.length < before.length) return [" has lost a type parameter"];
    const bound = (node) =>
      node.constraint ? this.checker.getTypeFromTypeNode(node.constraint) : this.checker.getUnknownType();
    return after.flatMap((node, i) => {
      if (!node.default && (!before[i] || before[i].default)) return [` now requires <${node.name.text}>`];
      const losses = before[i] ? this.types(bound(before[i]), bound(node), "either") : [];
      return losses.map((loss) => `<${node.name.text}>${loss}`);
    });
  }

  private types(old: ts.Type, now: ts.Type, flow: Flow): string[] {
    if (old === now) return [];
    if (!this.known.has(old)) this.known.set(old, new Map());
    const pairs = this.known.get(old);
    if (!pairs.has(now)) pairs.set(now, {});
    const results = pairs.get(now);
    if (!results[flow]) {
      results[flow] = [];
      results[flow] = old.isUnion() || now.isUnion() ? this.unions(old, now, flow) : this.singles(old, now, flow);
    }
    return results[flow];
  }

  private unions(old: ts.Type, now: ts.Type, flow: Flow): string[] {
    const { checker } = this;
    const losses = members(old).flatMap((member) => {
      if (members(now).includes(member)) return [];
      if (members(now).some((other) => this.types(member, other, flow).length === 0)) return [];
      const namesake = members(now).find((other) => isStructured(member) && other.symbol?.name === member.symbol?.name);
      const detail = namesake && isStructured(namesake) ? this.types(member, namesake, flow)[0] : "";
      return [` has lost ${checker.typeToString(member)}${detail && ` (${detail.trim()})`}`];
    });
    if (flow !== "out") return losses;
    // A further name or variant is an addition, but a caller is not ready for `undefined` or another kind of value.
    const kind = (type) =>
      isStructured(type) ? "object" : checker.typeToString(checker.getBaseTypeOfLiteralType(type));
    const kinds = members(old).map(kind);
    const strangers = members(now).filter(
      (type) => !(type.flags & TypeFlags.Instantiable || kinds.includes(kind(type))),
    );
    return [...losses, ...strangers.map((type) => ` may now be ${checker.typeToString(type)}`)];
  }

  private singles(old: ts.Type, now: ts.Type, flow: Flow): string[] {
    const { checker } = this;
    const changed = () => [` was ${checker.typeToString(old)} and is ${checker.typeToString(now)}`];
    // What depends on a type parameter is compared wherever a class or a constant fills it in.
    if (old.flags & TypeFlags.Instantiable) return [];
    if (now.flags & TypeFlags.Instantiable) return this.types(old, checker.getBaseConstraintOfType(now) ?? old, flow);
    if (now.flags & (TypeFlags.Any | TypeFlags.Unknown)) return flow === "out" ? changed() : [];
    if (!isStructured(old) || !isStructured(now)) {
      const isKept = !(old.flags & TypeFlags.Any) && checker.isTypeAssignableTo(old, now);
      return isKept ? [] : changed();
    }
    const isLibraryType = isForeign(old.symbol) && !hasObjectFlag(old, ObjectFlags.Anonymous | ObjectFlags.Mapped);
    if (!isLibraryType && !checker.isTupleType(old)) return this.objects(old, now, flow);

    const [before, after] = [old, now].map((type) =>
      hasObjectFlag(type, ObjectFlags.Reference) ? checker.getTypeArguments(type as ts.TypeReference) : [],
    );
    const isSameKind = checker.isTupleType(old)
      ? checker.isTupleType(now) && before.length === after.length
      : old.symbol === now.symbol || (flow !== "out" && old.symbol.name === "Array" && checker.isArrayType(now));
    if (isSameKind) return before.flatMap((type, i) => this.types(type, after[i] ?? type, flow));
    return (flow === "out" ? checker.isTypeAssignableTo(now, old) : checker.isTypeAssignableTo(old, now))
      ? []
      : changed();
  }

  private objects(old: ts.Type, now: ts.Type, flow: Flow): string[] {
    const { checker } = this;
    // Options are written by users, so they may widen even though `get()` returns them.
    const inner = isClass(old) ? "out" : flow === "out" && old.symbol?.name.endsWith("Options") ? "either" : flow;
    const [before, after] = [old, now].map(
      (type) =>
        new Map(
          checker
            .getPropertiesOfType(type)
            .filter((symbol) => symbol.name !== "prototype" && !isHidden(symbol.declarations?.[0]))
            .map((symbol) => [symbol.name, symbol]),
        ),
    );
    const losses = [...before].flatMap(([name, symbol]) =>
      (after.has(name) ? this.properties(symbol, after.get(name), inner) : [" is gone"]).map(
        (loss) => `.${name}${loss}`,
      ),
    );
    // Nobody writes by hand an object that holds an instance of one of our classes.
    const holdsInstance = [...before.values()]
      .map((symbol) => checker.getTypeOfSymbol(symbol))
      .some((type) => isClass(type) && !isForeign(type.symbol));
    if (inner === "in" && !holdsInstance) {
      for (const [name, symbol] of after)
        if (!before.has(name) && !isOptional(symbol)) losses.push(`.${name} is now required`);
    }
    for (const { keyType, type } of checker.getIndexInfosOfType(old)) {
      const index = checker.getIndexInfosOfType(now).find((info) => info.keyType === keyType);
      losses.push(...(index ? this.types(type, index.type, inner) : [" is gone"]).map((loss) => `[key]${loss}`));
    }
    for (const kind of [SignatureKind.Call, SignatureKind.Construct]) {
      const overloads = checker.getSignaturesOfType(now, kind).filter(({ declaration }) => !isHidden(declaration));
      for (const signature of checker.getSignaturesOfType(old, kind)) {
        const attempts = overloads.map((overload) => this.signatures(signature, overload, inner));
        losses.push(...(attempts.sort((a, b) => a.length - b.length)[0] ?? [" can no longer be called"]));
      }
    }
    return losses;
  }

  private properties(old: ts.Symbol, now: ts.Symbol, flow: Flow): string[] {
    const { checker } = this;
    const isInherited = isForeign(old) && old.valueDeclaration && old.valueDeclaration === now.valueDeclaration;
    if (isInherited) return [];
    if (flow !== "out" && isOptional(old) && !isOptional(now)) return [" is now required"];
    if (isWritable(old) && !isWritable(now)) return [" is now read-only"];
    const losses = this.types(checker.getTypeOfSymbol(old), checker.getTypeOfSymbol(now), flow);
    if (!(old.flags & SymbolFlags.SetAccessor)) return losses;
    const written = ({ declarations = [] }: ts.Symbol): ts.Type | undefined => {
      const type = declarations.find(ts.isSetAccessor)?.parameters[0].type;
      return type && checker.getTypeFromTypeNode(type);
    };
    return [...losses, ...this.types(written(old), written(now) ?? checker.getTypeOfSymbol(now), "in")];
  }

  /** The arguments of a function that users supply flow out to them. */
  private signatures(old: ts.Signature, now: ts.Signature, flow: Flow): string[] {
    const { checker } = this;
    const isCallback = flow === "in";
    const mayBeLeftOut = ({ valueDeclaration: node }: ts.Symbol): boolean =>
      ts.isParameter(node) && (checker.isOptionalParameter(node) || node.dotDotDotToken !== undefined);
    const losses = old.parameters.flatMap((parameter, i) => {
      if (i >= now.parameters.length) return [`(${parameter.name}) is gone`];
      const [before, after] = [parameter, now.parameters[i]].map((symbol) => checker.getTypeOfSymbol(symbol));
      return this.types(before, after, isCallback ? "out" : "in").map((loss) => `(${parameter.name})${loss}`);
    });
    now.parameters.forEach((parameter, i) => {
      const wasNeeded = i < old.parameters.length && !mayBeLeftOut(old.parameters[i]);
      if (!isCallback && !wasNeeded && !mayBeLeftOut(parameter)) losses.push(`(${parameter.name}) is now required`);
    });
    if (old.getReturnType().flags & TypeFlags.Void) return losses;
    const result = this.types(old.getReturnType(), now.getReturnType(), isCallback ? "in" : "out");
    return [...losses, ...result.map((loss) => `()${loss}`)];
  }
}

/** Loads declaration files, and gives a function that lists what one of them has removed or narrowed in another. */
export function apiComparer(paths: string[]): (before: string, after: string) => string[] {
  const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] };
  const program = ts.createProgram(paths, options);
  const checker = program.getTypeChecker();
  const moduleAt = (path: string): ts.Symbol => {
    const source = program.getSourceFile(path);
    // A type that does not resolve would pass for any other.
    const error = program.getSemanticDiagnostics(source).find(({ code }) => UNRESOLVED.includes(code));
    if (error) throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(error.messageText, "\n")}`);
    return checker.getSymbolAtLocation(source);
  };
  return (before, after) => new Comparison(checker).modules(moduleAt(before), moduleAt(after));
}
