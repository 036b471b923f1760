// The subband paper's section VI-B: a blurred glass has both a sharp attack and narrow bands.
import { renderBands } from "../../src/papers/index.js";
import { figure } from "./draw.js";
import { range } from "./measures.js";
import { RATE, type Result, atLeast, atMost, decibels } from "./results.js";
import { glass as glassScene } from "./scenes.js";
import { LENGTH, ONSET, transientErrorDb, trial, waveformPanel } from "./transients.js";

export default function glass(quick = false): Result {
  const { scene, bands } = glassScene("erb", LENGTH, ONSET);
  const trials = (method, count) =>
    range(count).map((seed) => {
      const alone = (band) => [(_, index) => Number(index === band)];
      const modes = bands.map((band) => renderBands({ ...method, seed, gains: alone(band), duration: LENGTH / RATE }));
      return trial(renderBands({ ...scene, ...method, seed }), modes);
    });
  const seeds = quick ? 60 : 100;
  const [subband, long] = [trials({ method: "subband" }, seeds), trials({ method: "ifft", fftSize: 1024 }, seeds)];
  const [ours, theirs] = [transientErrorDb(subband), transientErrorDb(long)];

  return {
    title: "Glass (subband paper, VI-B)",
    rows: [
      {
        label: "Subband: transient error",
        published: "-27.15 dB",
        ours: decibels(ours.all),
        ...atMost(ours.all, -27.15),
      },
      {
        label: "Inverse FFT, 1,024: transient error",
        published: "-10.32 dB",
        ours: decibels(theirs.all),
        ...atLeast(theirs.all - ours.all, 9, "at least 9 dB above subband"),
        differs:
          Math.abs(theirs.all + 10.32) > 1
            ? `The paper ` +
              `gives one draw of the noise, over a span that it does not state; our ${seeds} draws run from ` +
              `${decibels(theirs.best, 1)} to ${decibels(theirs.worst, 1)}.`
            : undefined,
      },
    ],
    figures: {
      "glass.svg": () => {
        const short = renderBands({ ...scene, method: "ifft", fftSize: 128 });
        const axes = {
          x: { label: "seconds", from: 0.05, to: 0.35, step: 0.1 },
          y: { label: "kHz", from: 0, to: 12, step: 4 },
        };
        return figure(
          [
            { title: "Subband", samples: subband[0].made, ...axes },
            { title: "Inverse FFT, 128", samples: short, ...axes },
            { title: "Inverse FFT, 1,024", samples: long[0].made, ...axes },
          ],
          { columns: 3, height: 170 },
        );
      },
      "glass-attack.svg": () =>
        figure([waveformPanel("Subband", subband[0]), waveformPanel("Inverse FFT, 1,024", long[0])], { columns: 2 }),
    },
  };
}
