// The public types may only grow. api/*.d.ts are those of each release.
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { apiComparer } from "./api/compare.js";

const FOLDER = "test/consumers/api";
const reports = readdirSync(FOLDER).filter((file) => file.endsWith(".d.ts"));
/** The edits below, which test the comparison itself, are made to these. */
const released = { nodes: `${FOLDER}/nodes-0.1.0.d.ts`, dsp: `${FOLDER}/dsp-0.1.0.d.ts` };
const built = { nodes: "dist/types/nodes/index.d.ts", dsp: "dist/types/src/index.d.ts" };

type Edit = [what: string, entry: "nodes" | "dsp", from: string | RegExp, to: string, complaint?: RegExp];

const POP = "pop(time?: Unit.Time, velocity?: Unit.NormalRange): this;";
const RENDER = "render(seconds: number): Stereo;";

const additions: Edit[] = [
  ["an export", "dsp", /$/, "export declare function more(): void;"],
  ["a member", "nodes", POP, `${POP} more(): this;`],
  ["a preset", "nodes", '"embers" |', '"embers" | "candle" |'],
  ["an option", "nodes", "crackleRate: Unit.Positive;", "$& more: number;"],
  ["another form of an option", "nodes", "crackleRate: Unit.Positive;", "crackleRate: Unit.Positive | null;"],
  ["an optional field", "dsp", "interface ImpactStrikeSettings {", "$& size?: number;"],
  ["an event", "dsp", "type TextureEvent =", '$& { type: "more" } |'],
  ["a field made optional", "dsp", "  config: Config;", "config?: Config;"],
  ["a type parameter with a default", "dsp", "class Renderer<Config, Event", "$&, More = never"],
  ["an overload", "dsp", RENDER, "render(options: { seconds: number }): Stereo; $&"],
  ["an optional argument", "dsp", RENDER, "render(length: number, more?: boolean): Stereo;"],
  ["more that an engine is given", "dsp", "readonly memory: Arena;", "$& more(): void;"],
  ["hidden members", "nodes", POP, "$& private a; protected b(): void;"],
  ["a base class under another name", "nodes", /\bPresetTexture\b/g, "RecipeTexture"],
];

const breaks: Edit[] = [
  ["a removed export", "dsp", "export declare function impactRelease", "declare function impactRelease", /impactRel/],
  ["a class left as a type", "dsp", /export (declare class Renderer)/, "export type { Renderer }; $1", /Renderer/],
  ["a removed method", "nodes", POP, "", /FireTexture.pop is gone/],
  ["a method made protected", "nodes", POP, "protected $&", /FireTexture.pop is gone/],
  ["a method made internal", "nodes", POP, "/** @internal */ $&", /FireTexture.pop is gone/],
  ["a removed static", "nodes", "static get bodies(): ImpactBody[];", "", /bodies is gone/],
  ["a removed setter", "nodes", "set surface(surface: RainSurface);", "", /surface is now read-only/],
  ["a narrower setter", "nodes", "set gains(gains: Gains);", "set gains(gains: number[]);", /gains has lost number/],
  ["a removed preset", "nodes", '"embers" |', "", /lost "embers"/],
  ["a removed option", "nodes", "crackleRate: Unit.Positive;", "", /crackleRate is gone/],
  ["a removed optional field", "dsp", "simd?: boolean;", "", /simd is gone/],
  ["a field made required", "dsp", "simd?: boolean;", "simd: boolean;", /simd is now required/],
  ["a new required field", "dsp", "interface ImpactStrikeSettings {", "$& size: number;", /size is now required/],
  ["a new required field of an event", "dsp", 'type: "oneOff";', "$& size: number;", /size is now required/],
  ["a new required argument", "dsp", RENDER, "render(seconds: number, more: number): Stereo;", /more\) is now req/],
  ["a narrower argument", "nodes", POP, "pop(time?: number, velocity?: number): this;", /pop\(time\) has lost/],
  ["a removed argument", "nodes", POP, "pop(time?: Unit.Time): this;", /velocity\) is gone/],
  ["a removed overload", "nodes", /constructor\(model: [^;]*SpectralPlayerOptions>\);/, "", /SpectralPlayer/],
  ["a result that may be missing", "dsp", RENDER, "render(seconds: number): Stereo | undefined;", /may now be/],
  ["a signal of other units", "nodes", 'get hiss(): Param<"gain">', 'get hiss(): Param<"decibels">', /hiss/],
  ["a type parameter with no default", "dsp", "class Renderer<Config, Event", "$&, More", /requires <More>/],
];

describe("the public types", () => {
  const editedPaths = new Map();
  let folder, lost;

  before(() => {
    mkdirSync(".cache", { recursive: true });
    folder = mkdtempSync(".cache/api-");
    for (const [what, entry, from, to] of [...additions, ...breaks]) {
      const report = readFileSync(released[entry], "utf8");
      expect(report.replace(from, to), what).to.not.equal(report);
      editedPaths.set(what, `${folder}/${editedPaths.size}.d.ts`);
      writeFileSync(editedPaths.get(what), report.replace(from, to));
    }
    lost = apiComparer([
      ...reports.map((file) => `${FOLDER}/${file}`),
      ...Object.values(built),
      ...editedPaths.values(),
    ]);
  });
  after(() => rmSync(folder, { recursive: true }));

  for (const file of reports) {
    const [, entry, version] = file.match(/^(\w+)-(.*)\.d\.ts$/);
    it(`of ${entry} keep all that ${version} had`, () =>
      expect(lost(`${FOLDER}/${file}`, built[entry]).join("\n")).to.eql(""));
  }

  for (const [what, entry] of additions) {
    it(`may gain ${what}`, () => expect(lost(released[entry], editedPaths.get(what))).to.eql([]));
  }

  for (const [what, entry, , , complaint] of breaks) {
    it(`may not have ${what}`, () => expect(lost(released[entry], editedPaths.get(what)).join()).to.match(complaint));
  }
});
