import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { soundAnalysis } from "../../src/analysis/sounds/analyze-sound.js";
import { analyze } from "../../src/index.js";
import { harmonicTracks, startedPlayer, startedTexture, syntheticFire } from "../../test/support/recorded.js";
import { inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK, RATE, blockOf, race } from "../support/timing.js";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");
const bytesHeld = () => (collect(), collect(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);

/** A sung note of 30 harmonics beside a fire, so that all three parts have work to do. */
function mixture(seconds) {
  const note = startedPlayer({ duration: 10, tracks: harmonicTracks(220, 30, 10) }, { settings: { loop: true } });
  const { left } = note.render(seconds);
  return syntheticFire(seconds, RATE).map((sample, i) => sample + left[i]);
}

/** Memory is sampled ten times on the way, off the clock. */
function measureAnalysis(seconds) {
  const task = soundAnalysis(mixture(seconds), RATE);
  const before = bytesHeld();
  let [millis, bytes, nextSample] = [0, 0, 0.1];
  for (let step = { done: false }; !step.done;) {
    const start = performance.now();
    step = task.next();
    millis += performance.now() - start;
    if (!step.done && step.value < nextSample) continue;
    bytes = Math.max(bytes, bytesHeld() - before);
    nextSample += 0.1;
  }
  return { speed: (1000 * seconds) / millis, bytesPerSecond: bytes / seconds };
}

function analysis() {
  heading("Analysis of a sung note beside a fire, in Node");
  analyze(mixture(8), RATE);
  const [short, long] = [10, 100].map(measureAnalysis);
  report("Faster than real time, 10 s", short.speed, "x", { atLeast: 10 });
  report("Faster than real time, 100 s", long.speed, "x", { atLeast: 10 });
  report("Time for each second at 100 s, against that at 10 s", short.speed / long.speed, "x", { atMost: 1.25 });
  report("Memory for each second, 100 s", long.bytesPerSecond / 1000, "kB");
  report("The same, against that at 10 s", long.bytesPerSecond / short.bytesPerSecond, "x", { atMost: 1.25 });
}

async function engines() {
  heading("SpectralPlayer and RecordedTexture: the engines in Node");
  const [sung, fire] = [mixture(4), syntheticFire(4, RATE)].map((samples) => analyze(samples, RATE));
  const slow = (model) => startedPlayer(model, { settings: { loop: true }, signals: { playbackRate: 1 / 8 } });
  const wave = Float32Array.from({ length: BLOCK }, (_, at) => 0.2 + (at % 80) / 100);
  const formants = startedPlayer(sung, { settings: { loop: true, preserveFormants: true } });
  const renderers = {
    "Fire at 1/8 speed": slow(fire),
    "Note and fire at 1/8 speed": slow(sung),
    "The same, with rate, pitch and tilt modulated": ["playbackRate", "detune", "spectrum.tilt"].reduce(
      (renderer, signal) => renderer.drive(signal, wave),
      formants,
    ),
    "Fire as a stereo texture": startedTexture(fire),
  };
  const blocks = Object.fromEntries(Object.entries(renderers).map(([name, renderer]) => [name, blockOf(renderer)]));
  for (const [name, micros] of Object.entries(race(blocks, { millis: 60 }))) report(name, micros, "µs");
}

async function peers() {
  heading("Stretching to 1/8 speed, in Chromium");
  const { quality, kurtosis, rippleFloorDb, micros } = await inBrowser("Chromium", "bench/pages/recordings.ts");
  report("The fire's own kurtosis", kurtosis);
  report("Ripple read from plain white noise of this length", rippleFloorDb, "dB");
  for (const [name, figures] of Object.entries(quality)) {
    report(`${name}: white noise, change in level`, figures.levelDb, "dB");
    report(`${name}: white noise, strongest ripple`, figures.rippleDb, "dB");
    report(`${name}: fire, spectrum error`, figures.spectrumDb, "dB");
    report(`${name}: fire, kurtosis`, figures.kurtosis);
    report(`${name}: cost`, micros[name], "µs");
  }
  report("RecordedTexture: cost", micros.RecordedTexture, "µs");
}

export default async function () {
  await engines();
  analysis();
  await peers();
}
