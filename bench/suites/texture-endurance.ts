import { correlation, levelDb, peak, repetition } from "../../test/support/meters.js";
import { highPass } from "../../test/support/texture-statistics.js";
import { TEXTURES, startedTexture } from "../../test/support/textures.js";
import { heading, report } from "../support/report.js";
import { RATE } from "../support/timing.js";

const SECONDS = 300;
const peakOf = ({ left, right }) => Math.max(peak(left), peak(right));

export default async function () {
  for (const name of Object.keys(TEXTURES)) {
    heading(`Five minutes of ${name}`);
    const sound = startedTexture(name).render(SECONDS);
    report("level", levelDb(sound.left), "dBFS");
    report("peak", peakOf(sound), "", { atMost: 1 });
    report("peak at full intensity", peakOf(startedTexture(name, { intensity: 1 }).render(SECONDS)), "", { atMost: 1 });
    // A loop would match at 1. Below 1 kHz there is so little bandwidth that chance matches are close.
    report("best match of 3 s with any other place", repetition(highPass(sound.left, RATE), 5 * RATE, 3 * RATE), "", {
      atMost: 0.3,
    });
    const other = startedTexture(name, {}, { seed: 2 }).render(60).left;
    report(
      "correlation with another seed, over a minute",
      Math.abs(correlation(other, sound.left.subarray(0, other.length))),
      "",
      { atMost: 0.03 },
    );
  }
}
