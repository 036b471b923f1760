import { button, el, notify } from "./dom.js";

const LOWEST_NOTE: number = 48;
const COMPUTER_KEYS: string[] = [..."AWSEDFTGYHUJKOLP"].map((letter) => `Key${letter}`);
const NAMES: string[] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

export interface KeyListener {
  press(note: string, velocity: number): void;
  lift(note: string): void;
}

function nameOf(midi: number): string {
  return `${NAMES[midi % 12]}${Math.floor(midi / 12) - 1}`;
}

/** Two octaves to play from the screen, the computer's keys or MIDI, until `signal` aborts. */
export function keyboard({ press, lift }: KeyListener, signal: AbortSignal): HTMLElement {
  const held = new Set<number>();
  const keys = Array.from({ length: 25 }, (_, index) => {
    const midi = LOWEST_NOTE + index;
    const className = nameOf(midi).includes("#") ? "black" : "white";
    const key = el("button", { type: "button", className, "aria-label": nameOf(midi) }, COMPUTER_KEYS[index]?.slice(3));
    key.onpointerdown = key.onpointerenter = (event): void => {
      // A finger would otherwise stay with the key that it first touched.
      if (key.hasPointerCapture(event.pointerId)) key.releasePointerCapture(event.pointerId);
      if (event.buttons & 1) play(midi, 0.8);
    };
    key.onpointerup = key.onpointerleave = key.onpointercancel = (): void => play(midi, 0);
    key.onkeydown = key.onkeyup = ({ code, type }): void => {
      if (code === "Enter" || code === "Space") play(midi, type === "keydown" ? 0.8 : 0);
    };
    return key;
  });

  function play(midi: number, velocity: number): void {
    if (velocity > 0 === held.has(midi)) return;
    keys[midi - LOWEST_NOTE]?.classList.toggle("down", velocity > 0);
    if (held.delete(midi)) return lift(nameOf(midi));
    held.add(midi);
    press(nameOf(midi), velocity);
  }

  function onKey({ code, type, ctrlKey, metaKey, target }: KeyboardEvent): void {
    const isDown = type === "keydown";
    if (isDown && (ctrlKey || metaKey || target instanceof HTMLSelectElement)) return;
    if (COMPUTER_KEYS.includes(code)) play(LOWEST_NOTE + COMPUTER_KEYS.indexOf(code), isDown ? 0.8 : 0);
  }
  addEventListener("keydown", onKey, { signal });
  addEventListener("keyup", onKey, { signal });
  addEventListener("blur", () => held.forEach((midi) => play(midi, 0)), { signal });

  function onMidi({ data }: MIDIMessageEvent): void {
    const [status, midi, velocity] = data ?? [];
    if (status >> 5 === 4) play(midi, status >> 4 === 9 ? velocity / 127 : 0);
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
  return el("div", {}, el("div", { className: "keys" }, ...keys), midiButton);
}
