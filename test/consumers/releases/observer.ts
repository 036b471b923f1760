// Runs in a page. It gives a program a clock that runs offline and a seeded Math.random, and notes what the program does.
import * as Tone from "tone";
import { Renderer } from "tone-spectral/dsp";
import { rounded, summarise } from "../../support/sound-summary.js";

const RATE = 44100;
const [USUAL_SECONDS, LONG_SECONDS] = [8, 14];
/** Between the times that programs name, so that no state is read as it changes. */
const STATE_TIMES = [0.05, 0.55, 1.05, 1.55, 2.55, 3.55, 4.55, 7.55, 13.55];

function seedRandom() {
  let state = 1;
  Math.random = () => (state = (48271 * state) % 2147483647) / 2147483647;
}

/** Presses each button, and waits for what that begins. */
async function click() {
  for (const button of document.querySelectorAll("button")) button.click();
  await new Promise((resolve) => setTimeout(resolve));
}

/** `load` imports the program, which leaves its top-level constants in `constants`. */
globalThis.observeOffline = async (load, isLong) => {
  seedRandom();
  const context = new Tone.OfflineContext(2, isLong ? LONG_SECONDS : USUAL_SECONDS, RATE);
  Tone.setContext(context);
  const seen = { log: [], states: {}, renders: [] };
  console.log = (...parts) => seen.log.push([rounded(context.now()), parts.join(" ").slice(0, 60)]);
  const { render } = Renderer.prototype;
  Renderer.prototype.render = function (...given) {
    const { left, right } = render.apply(this, given);
    seen.renders.push(summarise([left, right], RATE));
    return { left, right };
  };
  await load();
  await click();
  await Tone.loaded();

  const times = [...STATE_TIMES];
  context.on("tick", () => {
    if (!(context.now() >= times[0])) return;
    times.shift();
    for (const [name, value] of Object.entries(globalThis.constants)) {
      // "+" is started, and "-" stopped.
      if (value instanceof Tone.ToneAudioNode && typeof value.state === "string")
        seen.states[name] = (seen.states[name] ?? "") + (value.state === "started" ? "+" : "-");
    }
  });
  return { sound: summarise((await context.render(false)).toArray(), RATE), ...seen };
};

globalThis.startLive = async (load) => {
  await Tone.start();
  await load();
};
