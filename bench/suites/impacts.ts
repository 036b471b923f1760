import {
  CONTACT_ENGINE,
  IMPACT_ENGINE,
  RESONATOR_ENGINE,
  Renderer,
  analyzeImpact,
  impactConfig,
  impactStrike,
} from "../../src/index.js";
import { hasShared, listRecordings, readRecording } from "../../test/support/recordings.js";
import { faustModes } from "../peers/faust-modes.js";
import { BROWSERS, inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK, BLOCK_MICROS, RATE, blockOf, fedBlockOf, race } from "../support/timing.js";

const MODES = 256;
const bank = (decay) => Array.from({ length: MODES }, (_, i) => ({ frequency: 100 + 61.7 * i, gain: 1, decay }));
const create = (options = {}) => new Renderer(IMPACT_ENGINE, { config: impactConfig(), ...options });

/** Renders the next block, with `perSecond` strikes a second that take the settings in turn. */
function striking(renderer, perSecond, first = {}, ...others) {
  const events = [first, ...others].map((settings) => impactStrike(settings));
  const block = blockOf(renderer);
  let strikes = 0;
  return () => {
    while (strikes / perSecond < renderer.time + BLOCK / RATE)
      renderer.send(events[strikes % events.length], strikes++ / perSecond);
    block();
  };
}

/** One strike of the bank at a time, renewed long before any mode has ended. */
function ringing(options = {}, pan = 0) {
  const renderer = create({ config: impactConfig({ maxPolyphony: 1 }), ...options });
  return striking(renderer, 0.1, { modes: bank(20), pan });
}

/** Moves a signal on every control block. */
function wobbling(renderer, signal, depth) {
  return renderer.drive(
    signal,
    Float32Array.from({ length: BLOCK }, (_, i) => (depth * i) / BLOCK),
  );
}

async function modesInRealTime() {
  heading("Impacts: modes that ring in real time on one core, in Node");
  const micros = race({
    "Faust pm.modeFilter": await faustModes(bank(20)),
    "ImpactSynth engine": ringing(),
    "  panned": ringing({}, 0.5),
    "  blurred": ringing({ signals: { blur: 1 } }),
    "  without WebAssembly": ringing({ simd: false }),
  });
  for (const [name, time] of Object.entries(micros)) report(name, Math.round((MODES * BLOCK_MICROS) / time), "modes");
  report("Against Faust", micros["Faust pm.modeFilter"] / micros["ImpactSynth engine"], "x", { atLeast: 1 });
}

function underLoad() {
  const scattered = Array.from({ length: 97 }, (_, i) => ({ material: "metal", frequency: 400 + 3 * i }));
  heading("Impacts: under load, in Node");
  const micros = race(
    {
      "Glass, 8 strikes a second": striking(create(), 8),
      "  with detune moving": striking(wobbling(create(), "detune", 50), 8),
      "  with the spectrum moving": striking(wobbling(create(), "spectrum.tilt", 3), 8),
      "Glass, 1,000 strikes a second": striking(create(), 1000),
      "Metal, 1,000 strikes a second": striking(create(), 1000, { material: "metal" }),
      "  at 97 pitches, which share no modes": striking(create(), 1000, ...scattered),
    },
    { turns: 5 },
  );
  for (const [name, time] of Object.entries(micros))
    report(name, (100 * time) / BLOCK_MICROS, "% of real time", name.includes("pitches") ? {} : { atMost: 8 });
}

function tails() {
  heading("Impacts: tails, in Node");
  // In each group of four, three modes die at once and one rings on: the three would be denormal if they were left to run.
  const mixed = bank(1000).map((mode, i) => ({ ...mode, decay: i % 4 ? 0.01 : 1000 }));
  const held = (modes, options = {}) => create(options).send(impactStrike({ modes }));
  const micros = race(
    {
      loud: blockOf(held(bank(1000))),
      ended: blockOf(held(mixed)),
      faint: blockOf(held(bank(1000), { gains: 1e-36, signals: { blur: 1e-38 } })),
    },
    { turns: 5, millis: 40 },
  );
  report("Modes that have ended, against loud ones", micros.ended / micros.loud, "x", { atMost: 1.5 });
  report("Gains and blur near 1e-38, against loud modes", micros.faint / micros.loud, "x", { atMost: 1.5 });
}

function driven() {
  heading("Contacts and the resonator: time per block, in Node");
  const contact = (action, material) =>
    blockOf(
      wobbling(new Renderer(CONTACT_ENGINE, { config: { action, material } }), "speed", 0.2).send({ type: "start" }),
    );
  const resonator = (preset) => fedBlockOf(new Renderer(RESONATOR_ENGINE, { preset }));
  const blocks = {
    "Rolling glass": contact("roll", "glass"),
    "Scraped wood": contact("scrape", "wood"),
    "Rubbed glass": contact("rub", "glass"),
    "Resonator, wineGlass": resonator("wineGlass"),
    "Resonator, crash": resonator("crash"),
  };
  for (const [name, time] of Object.entries(race(blocks))) report(name, time, "µs");
}

function analysis() {
  if (!hasShared) return;
  heading("analyzeImpact, in Node");
  const seconds = listRecordings("impacts").map((name) => {
    const { samples, sampleRate } = readRecording(name);
    const start = performance.now();
    analyzeImpact(samples, sampleRate);
    return (performance.now() - start) / 1000;
  });
  report("The slowest of nine recorded strikes", Math.max(...seconds), "s", { atMost: 2 });
}

async function againstMetalSynth(browser) {
  heading(`Impacts: eight strikes a second, in ${browser}`);
  const micros = await inBrowser(browser, "bench/pages/impacts.ts");
  report("No instrument: a constant into Tone's destination", micros.empty, "µs");
  report("A worklet that does nothing", micros.bare, "µs");
  report("ImpactSynth, silent", micros.idle, "µs");
  for (const material of ["glass", "wood", "metal"])
    report(`ImpactSynth, ${material}, every tail ringing`, micros[material], "µs");
  if (micros.metalSynth) {
    report("Tone.MetalSynth, which has one voice", micros.metalSynth, "µs");
    report("Default ImpactSynth against Tone.MetalSynth", micros.metalSynth / micros.glass, "x", { atLeast: 8 });
    report(
      "  with both straight into the output, past Tone.Destination",
      micros.directMetalSynth / micros.directGlass,
      "x",
    );
    const [theirs, ours] = [micros.metalSynth - micros.empty, micros.glass - micros.empty];
    report("  less the cost of a context with no instrument", theirs / ours, "x");
    report("ImpactSynth in metal against Tone.MetalSynth", micros.metalSynth / micros.metal, "x", { atLeast: 9 });
  }
  report("32 rolling glasses", (100 * micros.rollingGlass) / BLOCK_MICROS, "% of real time", { atMost: 15 });
  report("32 rolling pieces of wood", (100 * micros.rollingWood) / BLOCK_MICROS, "% of real time", { atMost: 15 });
  report("Scheduling one of 200,000 strikes of 1,024 modes", micros.many, "µs");
  report("  against one of 20,000", micros.many / micros.few, "x", { atMost: 2 });
}

export default async function run() {
  await modesInRealTime();
  underLoad();
  tails();
  driven();
  analysis();
  for (const browser of BROWSERS) await againstMetalSynth(browser);
}
