import { PARTIALS_ENGINE, Renderer, partialsAttack, partialsConfig, partialsEdit } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { faustOscillators } from "../peers/faust-oscillators.js";
import { recursiveBank, tableBank } from "../peers/oscillator-banks.js";
import { BROWSERS, inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK, BLOCK_MICROS, blockOf, race } from "../support/timing.js";

/** Evenly spaced up to 19 kHz, so that every partial is heard. */
const harmonics = (count) => Array.from({ length: count }, (_, i) => ((i + 1) * 19000) / count);

/** With `isGliding`, a vibrato of a semitone keeps every frame chirped. */
function note(frequencies, isGliding, options = {}) {
  const config = partialsConfig({ ratios: frequencies, monophonic: true });
  const renderer = new Renderer(PARTIALS_ENGINE, { config, signals: { vibrato: isGliding ? 100 : 0 }, ...options });
  return blockOf(renderer.send(partialsAttack({ frequency: 1 })));
}

/** Low notes, so that all 256 partials of each are heard, under formants that move in every block. */
function chord(voices, signals = {}) {
  const config = partialsConfig({ partialCount: 256 });
  const renderer = new Renderer(PARTIALS_ENGINE, { config, shapes: ["a", "i"], signals: { vibrato: 20, ...signals } });
  const morph = new Float32Array(BLOCK);
  renderer.drive("spectrum.morph", morph);
  for (let voice = 0; voice < voices; voice++) renderer.send(partialsAttack({ frequency: 40 + voice / 2 }));
  const block = blockOf(renderer);
  return () => {
    morph[0] = morph[64] = (morph[0] + 0.001) % 1;
    block();
  };
}

async function besidePeers() {
  const frequencies = harmonics(10000);
  const random = new Random(1);
  const scattered = frequencies.map(() => random.between(20, 19000));
  const micros = race({
    steady: note(frequencies, false),
    chirped: note(frequencies, true),
    scattered: note(scattered, true),
    plain: note(frequencies, true, { simd: false }),
    tableSteady: tableBank(frequencies, false),
    tableGliding: tableBank(frequencies, true),
    recursive: await recursiveBank(frequencies),
    faustSteady: await faustOscillators(frequencies.length, false),
    faustGliding: await faustOscillators(frequencies.length, true),
  });
  heading("10,000 partials, engine alone");
  for (const [kind, peer] of Object.entries({ steady: "Steady", chirped: "Gliding" })) {
    report(kind, micros[kind], "µs");
    report("  faster than a table oscillator bank", micros[`table${peer}`] / micros[kind], "x", { atLeast: 30 });
    report("  faster than steady SIMD recursions", micros.recursive / micros[kind], "x", { atLeast: 1 });
    report("  faster than Faust", micros[`faust${peer}`] / micros[kind], "x", { atLeast: 1 });
  }
  report("chirped, in no order of frequency", micros.scattered, "µs");
  report("chirped, TypeScript kernels", micros.plain, "µs");
}

async function scaling() {
  const counts = [1, 1024, 4096, 16384];
  const few = harmonics(256);
  const micros = race({
    ...Object.fromEntries(counts.map((count) => [count, note(harmonics(count), true)])),
    table: tableBank(few, true),
    recursive: await recursiveBank(few),
  });
  const perPartial = (count) => (micros[count] - micros[1]) / (count - 1);
  heading("Cost against the number of chirped partials");
  report("one partial", micros[1], "µs");
  for (const count of counts.slice(1)) report(`each further partial, up to ${count}`, 1000 * perPartial(count), "ns");
  report("the last against the first: 1 is linear", perPartial(16384) / perPartial(1024), "x", { atMost: 1.25 });
  report("16,384 partials", (100 * micros[16384]) / BLOCK_MICROS, "% of real time", { atMost: 10 });
  const breakEven = (peer) => Math.ceil(micros[1] / (micros[peer] / few.length - perPartial(1024)));
  report("table oscillators win below", breakEven("table"), "partials");
  report("steady SIMD recursions win below", breakEven("recursive"), "partials");
}

function voices() {
  const chords = { 8: chord(8), 64: chord(64), breathy: chord(8, { noise: 0.1, bandwidth: 0.1 }) };
  const micros = race(chords);
  heading("Voices of 256 partials, with vibrato and moving formants");
  report("8 voices", micros[8], "µs");
  report("8 voices with noise and bandwidth", micros.breathy, "µs");
  report("64 voices", micros[64], "µs");
}

function slowestBlocks() {
  const edit = partialsEdit({ ratios: harmonics(16384).reverse() });
  const attack = partialsAttack({ frequency: 1 });
  // The median of several turns, since any one may be interrupted.
  const turns = Array.from({ length: 9 }, () => {
    const renderer = new Renderer(PARTIALS_ENGINE, { config: partialsConfig({ ratios: harmonics(16384) }) });
    const block = blockOf(renderer);
    return [attack, edit].map((event) => {
      renderer.send(event, renderer.time + 0.001);
      return Math.max(
        ...Array.from({ length: 20 }, () => {
          const start = performance.now();
          block();
          return 1000 * (performance.now() - start);
        }),
      );
    });
  });
  const median = (index) => turns.map((turn) => turn[index]).sort((a, b) => a - b)[4];
  heading("Slowest block with 16,384 partials");
  report("as a note starts", median(0), "µs", { atMost: 1000 });
  report("as every ratio glides", median(1), "µs", { atMost: 1000 });
}

async function wholeNode(browser) {
  const micros = await inBrowser(browser, "bench/pages/partials.ts");
  heading(`Whole node in ${browser}`);
  report("1,000 gliding partials", micros.gliding, "µs");
  const target = browser === "Chromium" ? { atLeast: 200 } : {};
  report("  faster than ramping native oscillators with gains", micros.nativeGliding / micros.gliding, "x", target);
  report("1,000 steady partials", micros.steady, "µs");
  report("  faster than steady native oscillators with gains", micros.nativeSteady / micros.steady, "x");
  report("8 voices of 256 partials, with their two LFOs on morph and detune", micros.chord, "µs");
}

export default async function () {
  await besidePeers();
  await scaling();
  voices();
  slowestBlocks();
  for (const browser of BROWSERS) await wholeNode(browser);
}
