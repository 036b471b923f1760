import { button, notify } from "./dom.js";

const [NOTE_OFF, NOTE_ON, CONTROL_CHANGE, PITCH_BEND]: number[] = [0x80, 0x90, 0xb0, 0xe0];
const SUSTAIN: number = 64;
/** All Sound Off, Reset All Controllers and All Notes Off. */
const RESETS: number[] = [120, 121, 123];
/** General MIDI's range, either way. */
const BEND_CENTS: number = 200;
const BEND_CENTRE: number = 8192;

export interface MidiListener {
  /** A velocity of 0 ends the note. */
  note(midi: number, velocity: number): void;
  pedal(isDown: boolean): void;
  bend(cents: number): void;
  /** The keyboard has asked for silence, or has been unplugged. */
  reset(): void;
}

/** Once it is granted, it serves every page. */
let access: MIDIAccess | undefined;

/** A button that connects every MIDI input, on all channels, until `signal` aborts. */
export function midiButton({ note, pedal, bend, reset }: MidiListener, signal: AbortSignal): HTMLElement {
  function onMessage({ data }: MIDIMessageEvent): void {
    const [status, first, second] = data ?? [];
    const kind = status & 0xf0;
    if (kind === NOTE_ON || kind === NOTE_OFF) note(first, kind === NOTE_ON ? second / 127 : 0);
    else if (kind === PITCH_BEND) bend(BEND_CENTS * ((128 * second + first) / BEND_CENTRE - 1));
    else if (kind === CONTROL_CHANGE && first === SUSTAIN) pedal(second >= 64);
    else if (kind === CONTROL_CHANGE && RESETS.includes(first)) reset();
  }

  function listen(event?: MIDIConnectionEvent): void {
    if (event?.port?.type === "input" && event.port.state === "disconnected") reset();
    if (!access) return;
    access.addEventListener("statechange", listen, { signal });
    access.inputs.forEach((input) => input.addEventListener("midimessage", onMessage, { signal }));
    element.textContent = `MIDI: ${access.inputs.size} connected`;
  }

  async function connect(): Promise<void> {
    if (!navigator.requestMIDIAccess) return notify("This browser has no Web MIDI.");
    try {
      access ??= await navigator.requestMIDIAccess();
    } catch {
      return notify("MIDI could not be opened. Allow it in the browser's settings for this site.");
    }
    listen();
  }

  const element = button("Use a MIDI keyboard", connect);
  listen();
  return element;
}
