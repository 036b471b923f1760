// Each family brings its own WebAssembly module, and all on a context work in one memory.
import { expect } from "chai";
import { configure } from "tone-spectral";
import { errorDb, levelDb } from "../support/meters.js";
import { render } from "./render.js";
import { subjects } from "./subjects/index.js";

/** A shaped spectrum calls on the kernels that have constants in memory. */
const create = (subject) => subject.create({ seed: 1, spectrum: { shapes: ["a"], tilt: 1 } });

const play = (subject) => subject.play(create(subject).toDestination(), 0.01, 0.2);

describe("families on one context", () => {
  afterEach(() => configure({ simd: true }));

  for (const subject of subjects) {
    it(`leave the sound of ${subject.name} as it is alone @long`, async () => {
      const alone = await render(0.3, () => play(subject));
      const together = await render(0.3, async () => {
        for (const other of subjects) await create(other).ready;
        play(subject);
      });
      expect(levelDb(alone.left)).to.be.above(-80);
      expect(errorDb(together.left, alone.left)).to.be.below(-140);
    });
  }

  for (const first of [true, false]) {
    it(`all follow a first node that has simd ${first}`, () =>
      render(0.01, async () => {
        configure({ simd: first });
        for (const subject of subjects) {
          const node = create(subject);
          subject.play(node, 0, 0.01);
          expect((await node.status()).simd, subject.name).to.equal(first);
          configure({ simd: !first });
        }
      }));
  }
});
