import { IMPACT_ENGINE, RESONATOR_ENGINE, Renderer, impactStrike } from "../../src/index.js";
import { pitchesOf } from "../../test/support/instruments.js";
import { inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK, BLOCK_MICROS, RATE, blockOf, fedBlockOf, race } from "../support/timing.js";

/** Renders the next block of 16 guitar notes, a whole tone apart from E2 up. Each is plucked again every `seconds`. */
function ringingGuitar(seconds) {
  const renderer = new Renderer(IMPACT_ENGINE);
  const pitches = pitchesOf("guitar");
  const plucks = Array.from({ length: 16 }, (_, i) => impactStrike({ preset: "guitar", frequency: pitches[2 * i] }));
  const block = blockOf(renderer);
  let count = 0;
  return () => {
    for (; (count * seconds) / 16 < renderer.time + BLOCK / RATE; count++)
      renderer.send(plucks[count % 16], (count * seconds) / 16);
    block();
  };
}

function speed() {
  heading("Strings: share of real time, in Node");
  const sympathetic = (preset) => fedBlockOf(new Renderer(RESONATOR_ENGINE, { preset }));
  const micros = race({
    "16 ringing guitar notes, each plucked every 2 s": ringingGuitar(2),
    "16 ringing guitar notes, each plucked every 0.5 s": ringingGuitar(0.5),
    "Resonator, guitar": sympathetic("guitar"),
    "Resonator, harp": sympathetic("harp"),
  });
  for (const [name, time] of Object.entries(micros))
    report(name, (100 * time) / BLOCK_MICROS, "%", name.endsWith("2 s") ? { atMost: 2 } : {});
}

async function tuning() {
  heading("Strings: tuning, in Chromium");
  const rows = await inBrowser("Chromium", "bench/pages/strings.ts", ["A2", "A3", "A4", "A5", "A6"]);
  for (const { note, ours, theirs } of rows) {
    report(`${note}: ImpactSynth, guitar`, ours, "cents", { atLeast: -2, atMost: 2 });
    report("    Tone.PluckSynth", theirs, "cents");
  }
}

export default async function run() {
  speed();
  await tuning();
}
