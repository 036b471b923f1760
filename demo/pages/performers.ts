// The ways in which a page is played.
import * as Tone from "tone";
import {
  type ImpactMode,
  type ImpactSynth,
  PartialsSynth,
  type PolyPartialsSynth,
  SpectralSampler,
} from "tone-spectral";
import { button, card } from "../ui/dom.js";
import { keyboard } from "../ui/keyboard.js";
import { strikeSurface } from "../ui/strike-surface.js";
import { playButton } from "../ui/switches.js";
import type { Patch } from "./patch.js";
import { pageMemory } from "./settings.js";

export interface Stage {
  patch: Patch;
  signal: AbortSignal;
  /** An option's present value. */
  read(path: string): unknown;
  change(path: string, value: unknown): void;
  /** Brings the page up to date with the patch. */
  refresh(): void;
}

export interface Performer {
  buttons: HTMLElement[];
  cards: HTMLElement[];
  /** Lets a new preset or drawing be heard. What is playing goes on. */
  audition(): void;
  /** The settings have changed. */
  update?(): void;
  /** Returns to rest. The page silences the node itself. */
  reset(): void;
}

export function startAndStop({ patch }: Stage): Performer {
  const play = playButton((on) => (on ? patch.node().start() : patch.node().stop()));
  return { buttons: [play.element], cards: [], audition: play.turnOn, reset: () => play.show(false) };
}

/** Adds a MIDI keyboard's pitch bend to the page's own `detune`. */
function bend({ patch, read }: Stage, cents: number): void {
  (patch.sounding as ImpactSynth | Keyed | undefined)?.detune.setValueAtTime(
    Number(read("detune")) + cents,
    Tone.immediate(),
  );
}

/** A player lets go of these to stop them. All else rings on when its key is lifted. */
const DAMPED_PRESETS: unknown[] = ["guitar", "nylonGuitar", "pluckedBass", "vibraphone"];

export function strikes(stage: Stage): Performer {
  const { patch, signal, read } = stage;
  const audition = (): void => void patch.node<ImpactSynth>().strike();
  const surface = strikeSurface((position, velocity) =>
    patch.node<ImpactSynth>().strike({ time: Tone.immediate(), position, velocity, pan: position - 0.5 }),
  );
  const sounding = (): ImpactSynth | undefined => patch.sounding as ImpactSynth | undefined;
  const keys = keyboard(
    {
      press: (note, velocity) => patch.node<ImpactSynth>().triggerAttack(note, Tone.immediate(), velocity),
      lift: (note) => DAMPED_PRESETS.includes(read("preset")) && sounding()?.damp(note, Tone.immediate()),
      bend: (cents) => bend(stage, cents),
    },
    signal,
  );
  const shown = pageMemory<{ pitch?: unknown }>("object", {});

  /** Brings the keys to the pitch of each new object. */
  function update(): void {
    const pitch = read("note") ?? (read("modes") as ImpactMode[] | null)?.[0].frequency ?? "C5";
    if (pitch !== shown.pitch) keys.startFrom(Tone.Frequency(pitch as Tone.Unit.Frequency).toMidi());
    shown.pitch = pitch;
  }

  const cards = [
    card("Strike it", "across is where, up is how hard", surface),
    card("Keys", "click, touch, or type A to P", keys),
  ];
  return { buttons: [button("Strike", audition, "primary")], cards, audition, update, reset: () => undefined };
}

type Keyed = PartialsSynth | PolyPartialsSynth | SpectralSampler;

/** `isReady` is asked before each note. */
export function keys(stage: Stage, isReady: () => boolean = () => true): Performer {
  const { patch, signal } = stage;
  let held: string[] = [];
  const synth = (): Keyed | undefined => (isReady() ? patch.node<Keyed>() : undefined);

  function press(note: string, velocity: number): void {
    held.push(note);
    synth()?.triggerAttack(note, Tone.immediate(), velocity);
  }

  function lift(note: string): void {
    held = held.filter((other) => other !== note);
    const node = patch.sounding as Keyed | undefined;
    if (!(node instanceof PartialsSynth)) node?.triggerRelease(note, Tone.immediate());
    else if (held.length > 0) node.setNote(held[held.length - 1], Tone.immediate());
    else node.triggerRelease(Tone.immediate());
  }

  function phrase(): void {
    const node = synth();
    const isMono = node instanceof PartialsSynth;
    ["A3", "E4", "G4", "C5"].forEach((note, index) =>
      node?.triggerAttackRelease(note, isMono ? 0.38 : 3 - 0.4 * index, Tone.now() + 0.4 * index, 0.7),
    );
  }

  function audition(): void {
    const node = synth();
    const play = (): unknown =>
      held.length === 0 && node === patch.sounding && node?.triggerAttackRelease("A3", 1.5, undefined, 0.7);
    // A sampler may take longer to find a recording's pitch than the note lasts. Its failure goes to `onerror`.
    if (node instanceof SpectralSampler) node.ready.then(play, () => undefined);
    else play();
  }

  const board = keyboard({ press, lift, bend: (cents) => bend(stage, cents) }, signal);
  const cards = [card("Keys", "click, touch, or type A to P", board)];
  return { buttons: [button("Play", phrase, "primary")], cards, audition, reset: () => void (held = []) };
}
