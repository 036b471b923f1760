import { pageMemory } from "../pages/settings.js";
import { button, el } from "./dom.js";
import { onHeldKeys } from "./held-keys.js";
import { midiButton } from "./midi.js";
import { roveFocus } from "./roving-focus.js";

/** The MIDI notes at which the keys start: at first, and at the ends of their travel. */
const FIRST_LOWEST: number = 48;
const LOWEST_RANGE: [number, number] = [24, 84];
const VELOCITY: number = 0.8;
const COMPUTER_KEYS: string[] = [..."AWSEDFTGYHUJKOLP"].map((letter) => `Key${letter}`);
const NAMES: string[] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

export interface KeyListener {
  press(note: string, velocity: number): void;
  /** It waits for a MIDI keyboard's sustain pedal. */
  lift(note: string): void;
  /** It also follows each `press` while the wheel is off centre, since the press may have made a new node. */
  bend(cents: number): void;
}

export interface Keyboard extends HTMLElement {
  /** Starts the keys from the C at or below a MIDI note. */
  startFrom(midi: number): void;
}

function nameOf(midi: number): string {
  return `${NAMES[midi % 12]}${Math.floor(midi / 12) - 1}`;
}

/** Two octaves to play from the screen, the computer's keys or MIDI, until `signal` aborts. */
export function keyboard({ press, lift, bend }: KeyListener, signal: AbortSignal): Keyboard {
  const octave = pageMemory("octave", { lowest: FIRST_LOWEST });
  /** The note that each finger, key or MIDI key is holding. */
  const held = new Map<string, number>();
  /** The notes that are held, or that the pedal sustains. */
  const sounding = new Set<number>();
  let isPedalDown = false;
  let bentCents = 0;

  function hold(holder: string, midi: number, velocity: number = VELOCITY): void {
    if (held.has(holder)) return;
    held.set(holder, midi);
    if (sounding.has(midi)) lift(nameOf(midi));
    sounding.add(midi);
    press(nameOf(midi), velocity);
    if (bentCents !== 0) bend(bentCents);
    settle();
  }

  function letGo(holder: string): void {
    if (held.delete(holder)) settle();
  }

  /** Ends the notes that nothing holds, and shows which keys are down. */
  function settle(): void {
    const down = new Set(held.values());
    keys.forEach((key, index) => key.classList.toggle("down", down.has(octave.lowest + index)));
    for (const midi of sounding) if (!isPedalDown && !down.has(midi) && sounding.delete(midi)) lift(nameOf(midi));
  }

  function pedal(isDown: boolean): void {
    isPedalDown = isDown;
    settle();
  }

  function reset(): void {
    held.clear();
    bend((bentCents = 0));
    pedal(false);
  }

  function startFrom(midi: number): void {
    const lowest = Math.min(Math.max(12 * Math.floor(midi / 12), LOWEST_RANGE[0]), LOWEST_RANGE[1]);
    octave.lowest = lowest;
    keys.forEach((key, index) => (key.ariaLabel = nameOf(lowest + index)));
    range.textContent = `${nameOf(lowest)} to ${nameOf(lowest + keys.length - 1)}`;
    settle();
  }

  const keys = Array.from({ length: 25 }, (_, index) => {
    const className = nameOf(index).includes("#") ? "black" : "white";
    const key = el("button", { type: "button", className }, COMPUTER_KEYS[index]?.slice(3));
    key.onpointerdown = key.onpointerenter = ({ pointerId, buttons }): void => {
      // A finger would otherwise stay with the key that it first touched.
      if (key.hasPointerCapture(pointerId)) key.releasePointerCapture(pointerId);
      if (buttons & 1) hold(`pointer ${pointerId}`, octave.lowest + index);
    };
    key.onpointerup = key.onpointerleave = key.onpointercancel = ({ pointerId }): void => letGo(`pointer ${pointerId}`);
    key.onkeydown = key.onkeyup = ({ code, type, repeat }): void => {
      if ((code !== "Enter" && code !== "Space") || repeat) return;
      if (type === "keydown") hold("focus", octave.lowest + index);
      else letGo("focus");
    };
    // Once the focus has moved, the keyup goes to another element.
    key.onblur = (): void => letGo("focus");
    return key;
  });
  roveFocus([keys]);
  onHeldKeys(
    COMPUTER_KEYS,
    { down: (code) => hold(code, octave.lowest + COMPUTER_KEYS.indexOf(code)), up: letGo },
    signal,
  );
  const connect = midiButton(
    {
      note: (midi, velocity) => (velocity > 0 ? hold(`MIDI ${midi}`, midi, velocity) : letGo(`MIDI ${midi}`)),
      bend: (cents) => bend((bentCents = cents)),
      pedal,
      reset,
    },
    signal,
  );
  const range = el("span", { ariaLive: "polite" });
  const down = button("Octave down", () => startFrom(octave.lowest - 12));
  const up = button("Octave up", () => startFrom(octave.lowest + 12));
  startFrom(octave.lowest);
  // A phone puts one octave above the other.
  const octaves = [keys.slice(0, 12), keys.slice(12)].map((part) => el("div", {}, ...part));
  const board = el("div", { className: "keys", role: "toolbar", "aria-label": "Piano keys" }, ...octaves);
  return Object.assign(el("div", {}, board, el("div", { className: "row" }, down, up, range, connect)), { startFrom });
}
