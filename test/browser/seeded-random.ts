// A node with no `seed` takes one from Math.random. Seeding that from each test's title makes every run of a test alike.
import { Random } from "../../src/math/random.js";

beforeEach(function () {
  const seed = [...this.currentTest.fullTitle()].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) >>> 0, 0);
  const random = new Random(seed);
  Math.random = () => random.uniform();
});
