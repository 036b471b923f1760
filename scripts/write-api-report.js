// Records the public types of a built release, which later versions may only add to.
//   node scripts/write-api-report.js [folder of the release]
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import prettier from "prettier";
import ts from "typescript";

const ENTRY_POINTS = { nodes: "nodes/index.d.ts", dsp: "src/index.d.ts" };
const release = process.argv[2] ?? ".";
const types = resolve(release, "dist/types");
const { version } = JSON.parse(readFileSync(resolve(release, "package.json"), "utf8"));
const scratch = resolve(".cache/api-report");

const isHidden = (node) =>
  ts.isClassElement(node) &&
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
    ts.getJSDocTags(node).some((tag) => tag.tagName.text === "internal"));

/** Stripped before the extractor runs, so that types which only hidden members use stay out of the report. */
function publicPart(path) {
  const source = ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true);
  const strip = (context) => {
    const visit = (node) => (isHidden(node) ? undefined : ts.visitEachChild(node, visit, context));
    return visit;
  };
  return ts.createPrinter({ removeComments: true }).printFile(ts.transform(source, [strip]).transformed[0]);
}

/** The extractor exports every class as a value, though some are exported only as types. */
function keepTypeOnly(report, entry) {
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const values = checker.getTypeOfSymbol(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  return report.replace(/^export (declare (?:abstract )?class (\w+))/gm, (whole, declaration, name) =>
    values.getProperty(name) ? whole : `export type { ${name} };\n${declaration}`,
  );
}

for (const file of readdirSync(types, { recursive: true }).filter((file) => file.endsWith(".d.ts"))) {
  mkdirSync(dirname(join(scratch, file)), { recursive: true });
  writeFileSync(join(scratch, file), publicPart(join(types, file)));
}

for (const [name, file] of Object.entries(ENTRY_POINTS)) {
  const entry = join(scratch, file);
  const target = resolve(`test/consumers/api/${name}-${version}.d.ts`);
  const compilerOptions = { module: "NodeNext", target: "ES2022", strict: true, skipLibCheck: true, types: [] };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      dtsRollup: { enabled: true, untrimmedFilePath: target },
    },
  });
  if (!Extractor.invoke(config, { localBuild: true }).succeeded) throw new Error(`Could not extract ${file}.`);
  const report = `// Written by scripts/write-api-report.js.\n${keepTypeOnly(readFileSync(target, "utf8"), entry)}`;
  writeFileSync(target, await prettier.format(report, { ...(await prettier.resolveConfig(target)), filepath: target }));
}
rmSync(scratch, { recursive: true });
