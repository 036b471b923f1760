import * as Tone from "tone";
import { type ImpactPreset, ImpactSynth } from "tone-spectral";
import { output } from "../audio/output.js";
import { isSame, readSettings, writeSettings } from "../pages/settings.js";
import { optionsCode, snippet } from "../pages/snippet.js";
import { codeView } from "../ui/code-view.js";
import { type Control, accepts, controlView } from "../ui/controls.js";
import { button, card, heading, inWords, presetRow } from "../ui/dom.js";
import { STEPS, isRow, sequencer } from "../ui/sequencer.js";
import { liveSpectrogram } from "../ui/spectrogram.js";
import { playButton } from "../ui/switches.js";
import type { Toy } from "./toy.js";

const KIT = [
  "crash",
  "ride",
  "openHat",
  "hat",
  "tambourine",
  "shaker",
  "maraca",
  "clap",
  "tom",
  "snare",
  "kick",
] as const satisfies ImpactPreset[];
type Beat = { bpm: number } & Partial<Record<(typeof KIT)[number], string>>;

/** The hi-hat is one pair of cymbals, so each strike of it ends the last open one. */
const HATS: readonly ImpactPreset[] = ["hat", "openHat"];
const TEMPO: Control = { path: "bpm", hint: "tempo", unit: "", min: 50, max: 200, step: 1 };
const RESTS: string = ".".repeat(STEPS);
const BEATS: Record<string, Beat> = {
  rock: {
    bpm: 108,
    openHat: "..............x.",
    hat: "x.x.x.x.x.x.x...",
    snare: "....x.......x...",
    kick: "x.....x.x.x.....",
  },
  disco: {
    bpm: 122,
    openHat: "..x...x...x...x.",
    hat: "xx..xx..xx..xx..",
    clap: "....x.......x...",
    snare: "....x.......x...",
    kick: "x...x...x...x...",
  },
  breakbeat: { bpm: 160, ride: "x.x.x.x.x.x.x.x.", snare: "....x..x.x..x..x", kick: "x.x.......xx...." },
  toms: {
    bpm: 92,
    crash: "x...............",
    hat: "....x.......x...",
    tom: "..xx..x...xx.xxx",
    kick: "x..x..x.x..x....",
  },
  shakers: {
    bpm: 100,
    tambourine: "....x.......x..x",
    shaker: "x.xxx.xxx.xxx.xx",
    maraca: "..x...x...x...x.",
    clap: "x..x..x...x.x...",
    kick: "x..xx..xx..xx..x",
  },
  empty: { bpm: 108 },
};

function codeFor({ bpm, ...rows }: Beat): string {
  const used = Object.fromEntries(Object.entries(rows).filter(([, steps]) => steps !== RESTS));
  return snippet(
    ["ImpactSynth"],
    [
      "const kit = new ImpactSynth().toDestination();",
      `const rows = ${optionsCode(used) || "{}"};`,
      `for (const [preset, steps] of Object.entries(rows)) {
  const choke = preset === "hat" || preset === "openHat" ? ["openHat"] : [];
  new Tone.Sequence((time, step) => step === "x" && kit.strike({ preset, time, choke }), [...steps], "16n").start(0);
}`,
      `Tone.getTransport().set({ bpm: ${bpm} }).start();`,
    ],
  );
}

function mount(root: HTMLElement): () => void {
  const linked = readSettings((path, value) =>
    path === "bpm" ? accepts(TEMPO, value) : KIT.some((drum) => drum === path) && isRow(value),
  );
  let beat: Beat = Object.keys(linked).length > 0 ? { ...BEATS.empty, ...linked } : BEATS.rock;
  let kit: ImpactSynth | undefined;
  let sequence: Tone.Sequence<number> | undefined;

  const drummer = (): ImpactSynth => (kit ??= new ImpactSynth().connect(output()));
  const hit = (preset: ImpactPreset, time: number): void =>
    void drummer().strike({ preset, time, choke: HATS.includes(preset) ? ["openHat"] : [] });
  const tap = (row: number): void => hit(KIT[row], Tone.immediate());

  function step(time: number, index: number): void {
    for (const preset of KIT) if (beat[preset]?.[index] === "x") hit(preset, time);
    Tone.getDraw().schedule(() => grid.light(sequence ? index : -1), time);
  }

  async function start(): Promise<void> {
    await Tone.start();
    if (!play.isOn() || sequence) return;
    drummer();
    sequence = new Tone.Sequence(step, [...Array(STEPS).keys()], "16n").start(0);
    Tone.getTransport().set({ bpm: beat.bpm }).start();
  }

  function stop(): void {
    if (sequence) Tone.getTransport().stop();
    sequence?.dispose();
    sequence = undefined;
    play.show(false);
    grid.light(-1);
  }

  function show(): void {
    grid.show(KIT.map((drum) => beat[drum] ?? RESTS));
    tempo.show(beat.bpm);
    code.show(codeFor(beat));
    Object.values(BEATS).forEach((preset, index) => (chips[index].ariaPressed = String(isSame(preset, beat))));
  }

  function change(to: Beat): void {
    if (sequence && to.bpm !== beat.bpm) Tone.getTransport().bpm.value = to.bpm;
    beat = to;
    writeSettings(beat);
    show();
  }

  function choose(preset: Beat): void {
    change(preset);
    play.turnOn();
  }

  const play = playButton((on) => (on ? void start() : stop()));
  const chips = Object.entries(BEATS).map(([name, preset]) => button(name, () => choose(preset), "chip"));
  const tempo = controlView(TEMPO, (bpm) => change({ ...beat, bpm: Number(bpm) }));
  const grid = sequencer(KIT.map(inWords), tap, (row, steps) => {
    change({ ...beat, [KIT[row]]: steps });
    if (!sequence) tap(row);
  });
  const code = codeView();
  root.append(
    heading("ImpactSynth", drums.title, drums.tagline, play.element),
    presetRow(chips),
    card(
      "One bar",
      "press a name to hear its drum; the arrow keys move, and Space sets a step",
      tempo.element,
      grid.element,
    ),
    liveSpectrogram(),
    card("Code", "for this beat", code.element),
  );
  show();
  return () => {
    stop();
    kit?.dispose();
    kit = undefined;
  };
}

export const drums: Toy = {
  id: "drums",
  title: "Drum machine",
  tagline: "Drums, cymbals, claps and shakers from one node, with no samples.",
  accent: "#ffd166",
  manual: "impact-synth",
  className: "ImpactSynth",
  mount,
};
