import { encodeWav } from "tone-spectral";
import { LOOP_RATE, type LoopLayer, renderLayers } from "../audio/loop.js";
import { card, download, el } from "../ui/dom.js";
import { actionButton } from "../ui/switches.js";
import { pageMemory } from "./settings.js";

/** A phone must hold a few copies of the loop in memory. */
const [MIN_SECONDS, MAX_SECONDS]: number[] = [1, 120];

/** Saves what `layers` gives as `name`-loop.wav. The work ends when `signal` aborts. */
export function loopCard(name: string, layers: () => LoopLayer[], signal: AbortSignal): HTMLElement {
  const kept = pageMemory("loop", { seconds: "20" });
  const length = el("input", { type: "number", min: `${MIN_SECONDS}`, max: `${MAX_SECONDS}`, step: "any" });
  length.value = kept.seconds;
  length.oninput = (): void => void (kept.seconds = length.value);
  const progress = el("progress", { max: 1, hidden: true, "aria-label": "Loop" });
  const status = el("p", { role: "status" });
  let work = new AbortController();
  signal.addEventListener("abort", () => work.abort());

  /** Gives what to tell the user, or nothing if it was cancelled. */
  async function saveLoop(cancelled: AbortSignal): Promise<string | undefined> {
    const seconds = length.valueAsNumber;
    if (!(seconds >= MIN_SECONDS && seconds <= MAX_SECONDS))
      return `The length must be from ${MIN_SECONDS} to ${MAX_SECONDS} seconds.`;
    if (layers().length === 0) return "There is no texture to save.";
    const made = await renderLayers(layers(), seconds, (share) => (progress.value = share), cancelled);
    if (!made) return undefined;
    download(`${name}-loop.wav`, encodeWav(made.loop, { sampleRate: LOOP_RATE }));
    const cutDb = -20 * Math.log10(made.gain);
    return `Saved ${seconds} s${cutDb >= 0.5 ? `, turned down by ${Math.round(cutDb)} dB` : ""}.`;
  }

  function rest(message: string): void {
    status.textContent = message;
    progress.hidden = true;
    save.show(false);
  }

  const save = actionButton("Save loop", "Cancel", "", async (on) => {
    work.abort();
    if (!on) return rest("");
    work = new AbortController();
    status.textContent = "";
    Object.assign(progress, { hidden: false, value: 0 });
    const message = await saveLoop(work.signal).catch((error: Error) => error.message);
    if (message) rest(message);
  });
  const row = el("div", { className: "row" }, el("label", { className: "length" }, length, "seconds"), save.element);
  return card("Loop", "a seamless WAV file, without reverb", row, progress, status);
}
