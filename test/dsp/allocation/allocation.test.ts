import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect } from "chai";
import * as Dsp from "../../../src/index.js";
import { CASES } from "./cases.js";

/**
 * Counts in a new process, which has met no other family, as a worklet's code has not. With no background threads, V8
 * compiles at the same block on every run, so the count does not depend on how busy the machine is.
 */
async function bytesPerBlock(family, kernels) {
  const script = fileURLToPath(new URL("count.ts", import.meta.url));
  const words = ["--single-threaded", "--import", "tsx", script, family, kernels];
  return JSON.parse((await promisify(execFile)(process.execPath, words)).stdout);
}

/** Also counted without SIMD, which takes several times as long. */
const PLAIN_FAMILIES = ["noise", "partials", "sampler"];

describe("allocation on the audio thread", function () {
  this.timeout(900000);

  it("has a case for every engine", () => {
    const covered = Object.values(CASES).flatMap((cases) => Object.keys(cases).map((name) => name.split(",")[0]));
    expect(covered).to.include.members(Object.keys(Dsp).filter((name) => name.endsWith("_ENGINE")));
  });

  it("is seen when it is one boxed number in a block @long", async () => {
    expect((await bytesPerBlock("control", "plain"))["one boxed number"]).to.be.within(12, 17);
  });

  for (const family of Object.keys(CASES)) {
    for (const kernels of PLAIN_FAMILIES.includes(family) ? ["simd", "plain"] : ["simd"]) {
      it(`is under a byte a block in ${family}, with ${kernels} kernels @long`, async () => {
        const counts = await bytesPerBlock(family, kernels);
        expect(counts).to.have.keys(Object.keys(CASES[family]));
        expect(Object.entries(counts).filter(([, bytes]) => !(Math.abs(bytes) < 1))).to.eql([]);
      });
    }
  }
});
