import { Random } from "../../math/random.js";

/** Random numbers handed over in an array, because a number returned from a call may be boxed. */
export class Dice {
  private readonly random: Random;
  private readonly values: Float64Array = new Float64Array(8);

  constructor(seed: number, stream: number) {
    this.random = new Random(seed, stream);
  }

  /** The first `count` values, up to 8, are new and uniform in [0, 1). They last until the next roll. */
  roll(count: number): Float64Array {
    for (let i = 0; i < count; i++) this.values[i] = this.random.uniform();
    return this.values;
  }
}
