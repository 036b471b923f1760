import { expect } from "chai";
import { ESLint } from "eslint";

describe("the lint of the layout", () => {
  const eslint = new ESLint();

  /** What it says of a file that holds only `text`. */
  async function complaints(filePath, text) {
    const [{ messages }] = await eslint.lintText(text, { filePath });
    return messages.filter(({ ruleId }) => ruleId.startsWith("layout/")).map(({ message }) => message);
  }

  it("allows an import from a lower row, or from the same folder", async () => {
    const text = 'import "../engine/engine.js"; import "../math/checks.js"; import "./protocol.js";';
    expect(await complaints("src/noise/new.ts", text)).to.eql([]);
  });

  for (const [what, file, text, message] of [
    ["an import from a higher row", "src/engine/new.ts", 'import "../noise/protocol.js";', /engine may not import/],
    [
      "one family in another",
      "src/impacts/new.ts",
      'export * from "../noise/protocol.js";',
      /may not import src.noise/,
    ],
    [
      "a type from above",
      "src/model/new.ts",
      'import type { Analysis } from "../analysis/analysis.js";',
      /may not import/,
    ],
    ["nodes in a worklet", "worklets/new.ts", 'import "../nodes/index.js";', /worklets may not import nodes/],
    ["a folder that is in no row", "src/misc/new.ts", 'import "../math/checks.js";', /src.misc.new.ts is in no row/],
    [
      "a circle through types",
      "src/engine/control-block.ts",
      'import type { Runner } from "./runner.js";',
      /in a circle/,
    ],
  ]) {
    it(`refuses ${what}`, async () => expect((await complaints(file, text)).join()).to.match(message));
  }
});
