// A held note to the left, over a wide patter of tiny clicks, so that its model has a pitch, a grain and an image.
import { Random } from "../../../src/math/random.js";

export const RATE = 44100;

export const stereoSignal = () =>
  [1, 0.4].map((noteGain, channel) => {
    const random = new Random(channel + 1);
    let patter = 0;
    return Float32Array.from({ length: 1.5 * RATE }, (_, i) => {
      const phase = (2 * Math.PI * 220 * i) / RATE + Math.sin(i / 1400);
      const note = [1, 2, 3, 4, 5].reduce((sum, number) => sum + (0.2 / number) * Math.sin(number * phase), 0);
      patter = random.uniform() < 150 / RATE ? random.between(0.01, 0.04) : 0.985 * patter;
      const click = i % 20000 >= 9000 ? 0.3 * Math.exp((9000 - (i % 20000)) / 40) : 0;
      return noteGain * note + (0.002 + patter + click) * random.gaussian();
    });
  });
