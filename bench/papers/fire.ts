// The subband paper's section VI-C: a fire needs narrow hiss and short crackles at once.
import { renderBands } from "../../src/papers/index.js";
import { powerSpectrum } from "../../test/support/meters.js";
import { figure } from "./draw.js";
import { binHz, range, sum } from "./measures.js";
import { RATE, type Result, atLeast, atMost } from "./results.js";
import { FIRE_FRAME_SAMPLES, fire as fireScene } from "./scenes.js";

const METHODS = [
  { name: "Subband", options: { method: "subband" }, keeps: { hiss: true, crackle: true } },
  { name: "Inverse FFT, 128", options: { method: "ifft", fftSize: 128 }, keeps: { hiss: false, crackle: true } },
  { name: "Inverse FFT, 1,024", options: { method: "ifft", fftSize: 1024 }, keeps: { hiss: true, crackle: false } },
] as const;

/** How many items hold the middle 90% of the total. */
function spread(values) {
  const total = sum(values);
  let running = 0;
  const shares = Array.from(values, (value: number) => (running += value) / total);
  return shares.findIndex((share) => share >= 0.95) - shares.findIndex((share) => share >= 0.05);
}

function hissHz(samples) {
  const power = powerSpectrum(samples, 8192);
  return binHz(power, spread(power.filter((_, bin) => Math.abs(binHz(power, bin) - 5000) < 1250)));
}

function crackleMillis(samples, frames) {
  const energy = range(1600).map((i) => sum(frames.map((frame) => samples[frame * FIRE_FRAME_SAMPLES + i - 800] ** 2)));
  return (1000 * spread(energy)) / RATE;
}

export default function fire(quick = false): Result {
  const seconds = quick ? 2 : 8;
  const hiss = fireScene(seconds, { combustion: 0, crackle: 0 });
  const crackle = fireScene(seconds, { combustion: 0, hiss: 0 });
  const measure = (options) => ({
    hiss: hissHz(renderBands({ ...hiss.scene, ...options })),
    crackle: crackleMillis(renderBands({ ...crackle.scene, ...options }), crackle.crackleFrames),
  });
  const exact = measure({ method: "time" });
  const show = { hiss: (hz) => `${hz.toFixed(0)} Hz`, crackle: (millis) => `${millis.toFixed(1)} ms` };
  const rows = METHODS.flatMap(({ name, options, keeps }) =>
    Object.entries(measure(options)).map(([part, value]) => ({
      label: `${name}: ${part === "hiss" ? "width of the hiss" : "length of a crackle"}`,
      published: keeps[part] ? "kept" : "lost",
      ours: show[part](value),
      ...(keeps[part]
        ? atMost(value / exact[part], 2, `at most 2x ${show[part](exact[part])}`)
        : atLeast(value / exact[part], 3, `at least 3x ${show[part](exact[part])}`)),
    })),
  );

  return {
    title: "Fire (subband paper, VI-C)",
    rows,
    figures: {
      "fire.svg": () =>
        figure(
          METHODS.map(({ name, options }) => ({
            title: name,
            samples: renderBands({ ...fireScene(1).scene, ...options }),
            x: { label: "seconds", from: 0.05, to: 0.55, step: 0.1 },
            y: { label: "kHz", from: 0, to: 10, step: 2.5 },
          })),
          { columns: 3, height: 170 },
        ),
    },
  };
}
