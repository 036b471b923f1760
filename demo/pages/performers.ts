// The ways in which a page is played.
import * as Tone from "tone";
import { type ImpactSynth, type PartialsSynth, PolyPartialsSynth } from "tone-spectral";
import { button, card, el } from "../ui/dom.js";
import { keyboard } from "../ui/keyboard.js";
import { ROW_NOTES, STEPS, sequencer } from "../ui/sequencer.js";
import { strikeSurface } from "../ui/strike-surface.js";
import type { Patch } from "./patch.js";

export interface Stage {
  patch: Patch;
  signal: AbortSignal;
  change(path: string, value: unknown): void;
}

export interface Performer {
  buttons: HTMLElement[];
  cards: HTMLElement[];
  /** Returns to rest. The page silences the node itself. */
  reset(): void;
}

/** A button that is pressed in while something plays. */
export function toggle(
  label: string,
  onchange: (on: boolean) => void,
  className: string = "primary",
): HTMLButtonElement {
  const element = button(
    label,
    () => {
      element.ariaPressed = String(element.ariaPressed !== "true");
      onchange(element.ariaPressed === "true");
    },
    className,
  );
  element.ariaPressed = "false";
  return element;
}

export function startAndStop({ patch }: Stage): Performer {
  const play = toggle("Play", (on) => (on ? patch.node().start() : patch.node().stop()));
  return { buttons: [play], cards: [], reset: () => void (play.ariaPressed = "false") };
}

export function strikes({ patch, change }: Stage): Performer {
  const pattern = (patch.settings.pattern as number[] | undefined) ?? [0x0100, 0x1008, 0x4040, 0x0410, 0x0001];
  const grid = sequencer(pattern, () => change("pattern", pattern));
  let sequence: Tone.Sequence<number> | undefined;

  function step(time: number, index: number): void {
    patch.node<ImpactSynth>().triggerAttack(
      ROW_NOTES.filter((_, row) => pattern[row] & (1 << index)),
      time,
      0.7,
    );
    Tone.getDraw().schedule(() => grid.light(sequence ? index : -1), time);
  }

  function reset(): void {
    if (sequence) Tone.getTransport().stop();
    sequence?.dispose();
    sequence = undefined;
    play.ariaPressed = "false";
    grid.light(-1);
  }

  const play = toggle("Play", (on) => {
    if (!on) return reset();
    patch.node();
    change("pattern", pattern);
    sequence = new Tone.Sequence(step, [...Array(STEPS).keys()], "16n").start(0);
    Tone.getTransport().set({ bpm: 120 }).start();
  });
  const surface = strikeSurface((position, velocity) =>
    patch.node<ImpactSynth>().strike({ time: Tone.immediate(), position, velocity, pan: position - 0.5 }),
  );
  const cards = [
    card("Strike it", "across is where, up is how hard", surface),
    card("Step sequencer", "one bar on the Transport", el("div", { className: "scrolls" }, grid.element)),
  ];
  return { buttons: [play], cards, reset };
}

export function keys({ patch, signal }: Stage): Performer {
  let held: string[] = [];
  const synth = (): PartialsSynth | PolyPartialsSynth => patch.node<PartialsSynth | PolyPartialsSynth>();

  function press(note: string, velocity: number): void {
    held.push(note);
    synth().triggerAttack(note, Tone.immediate(), velocity);
  }

  function lift(note: string): void {
    held = held.filter((other) => other !== note);
    const node = patch.sounding as ReturnType<typeof synth> | undefined;
    if (node instanceof PolyPartialsSynth) node.triggerRelease(note, Tone.immediate());
    else if (held.length > 0) node?.setNote(held[held.length - 1], Tone.immediate());
    else node?.triggerRelease(Tone.immediate());
  }

  function phrase(): void {
    const node = synth();
    const isPoly = node instanceof PolyPartialsSynth;
    ["A3", "E4", "G4", "C5"].forEach((note, index) =>
      node.triggerAttackRelease(note, isPoly ? 3 - 0.4 * index : 0.38, Tone.now() + 0.4 * index, 0.7),
    );
  }
  const cards = [card("Keys", "click, touch, or type A to P", keyboard({ press, lift }, signal))];
  return { buttons: [button("Play", phrase, "primary")], cards, reset: () => void (held = []) };
}
