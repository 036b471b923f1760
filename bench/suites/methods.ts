import { NOISE_ENGINE, Renderer, renderBands } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { heading, report } from "../support/report.js";
import { RATE, race } from "../support/timing.js";

const envelope = { attack: 0, decay: 0, sustain: 1, release: 0 };

export default async function () {
  heading("One second of 512 bands whose gains all change every 64 samples, in Node");
  const random = new Random(0);
  const gains = Array.from({ length: Math.ceil(RATE / 64) }, () => new Float32Array(512).map(() => random.uniform()));
  const { unified, live } = race(
    {
      unified: () => renderBands({ gains, frameInterval: 64 / RATE, layout: "uniform", method: "unified" }),
      live: () =>
        new Renderer(NOISE_ENGINE, { config: null, layout: "uniform" })
          .send({ type: "attack", envelope, velocity: 1 })
          .setGainCurves(gains, 0, 1)
          .render(1),
    },
    { turns: 4 },
  );
  report("The unified method", unified / 1000, "ms");
  report("The live engine, checking the gains included", live / 1000, "ms");
  report("The live engine is faster by", unified / live, "x");
}
