import { button, el, notify } from "./dom.js";

/** The MIDI notes at which the keys start: at first, and at the ends of their travel. */
const FIRST_LOWEST: number = 48;
const LOWEST_RANGE: [number, number] = [24, 84];
const SUSTAIN_CONTROLLER: number = 64;
const COMPUTER_KEYS: string[] = [..."AWSEDFTGYHUJKOLP"].map((letter) => `Key${letter}`);
const NAMES: string[] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

export interface KeyListener {
  press(note: string, velocity: number): void;
  lift(note: string): void;
  /** A MIDI keyboard's sustain pedal has moved. */
  pedal?(isDown: boolean): void;
}

export interface Keyboard extends HTMLElement {
  /** Starts the keys from the C at or below a MIDI note. */
  startFrom(midi: number): void;
}

function nameOf(midi: number): string {
  return `${NAMES[midi % 12]}${Math.floor(midi / 12) - 1}`;
}

/** Two octaves to play from the screen, the computer's keys or MIDI, until `signal` aborts. */
export function keyboard({ press, lift, pedal }: KeyListener, signal: AbortSignal): Keyboard {
  let lowest = FIRST_LOWEST;
  const held = new Set<number>();
  const keys = Array.from({ length: 25 }, (_, index) => {
    const className = nameOf(lowest + index).includes("#") ? "black" : "white";
    const key = el(
      "button",
      { type: "button", className, "aria-label": nameOf(lowest + index) },
      COMPUTER_KEYS[index]?.slice(3),
    );
    key.onpointerdown = key.onpointerenter = (event): void => {
      // A finger would otherwise stay with the key that it first touched.
      if (key.hasPointerCapture(event.pointerId)) key.releasePointerCapture(event.pointerId);
      if (event.buttons & 1) play(lowest + index, 0.8);
    };
    key.onpointerup = key.onpointerleave = key.onpointercancel = (): void => play(lowest + index, 0);
    key.onkeydown = key.onkeyup = ({ code, type }): void => {
      if (code === "Enter" || code === "Space") play(lowest + index, type === "keydown" ? 0.8 : 0);
    };
    return key;
  });

  function play(midi: number, velocity: number): void {
    if (velocity > 0 === held.has(midi)) return;
    keys[midi - lowest]?.classList.toggle("down", velocity > 0);
    if (held.delete(midi)) return lift(nameOf(midi));
    held.add(midi);
    press(nameOf(midi), velocity);
  }

  function liftAll(): void {
    held.forEach((midi) => play(midi, 0));
  }

  function startFrom(midi: number): void {
    const next = Math.min(Math.max(12 * Math.floor(midi / 12), LOWEST_RANGE[0]), LOWEST_RANGE[1]);
    if (next !== lowest) liftAll();
    lowest = next;
    keys.forEach((key, index) => (key.ariaLabel = nameOf(lowest + index)));
    range.textContent = `${nameOf(lowest)} to ${nameOf(lowest + keys.length - 1)}`;
  }

  function onKey({ code, type, ctrlKey, metaKey, target }: KeyboardEvent): void {
    const isDown = type === "keydown";
    if (isDown && (ctrlKey || metaKey || target instanceof HTMLSelectElement)) return;
    if (COMPUTER_KEYS.includes(code)) play(lowest + COMPUTER_KEYS.indexOf(code), isDown ? 0.8 : 0);
  }
  addEventListener("keydown", onKey, { signal });
  addEventListener("keyup", onKey, { signal });
  addEventListener("blur", liftAll, { signal });

  function onMidi({ data }: MIDIMessageEvent): void {
    const [status, midi, velocity] = data ?? [];
    if (status >> 5 === 4) play(midi, status >> 4 === 9 ? velocity / 127 : 0);
    else if (status >> 4 === 11 && midi === SUSTAIN_CONTROLLER) pedal?.(velocity >= 64);
  }
  async function connectMidi(): Promise<void> {
    if (!navigator.requestMIDIAccess) return notify("This browser has no Web MIDI.");
    const access = await navigator.requestMIDIAccess();
    function listen(): void {
      access.inputs.forEach((input) => input.addEventListener("midimessage", onMidi, { signal }));
      midiButton.textContent = `MIDI: ${access.inputs.size} connected`;
    }
    access.addEventListener("statechange", listen, { signal });
    listen();
  }
  const midiButton = button("Use a MIDI keyboard", connectMidi);
  const range = el("span", { ariaLive: "polite" });
  const down = button("Octave down", () => startFrom(lowest - 12));
  const up = button("Octave up", () => startFrom(lowest + 12));
  startFrom(lowest);
  const row = el("div", { className: "row" }, midiButton, down, up, range);
  return Object.assign(el("div", {}, el("div", { className: "keys" }, ...keys), row), { startFrom });
}
