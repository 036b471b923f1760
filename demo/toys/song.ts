import * as Tone from "tone";
import { output } from "../audio/output.js";
import { readSettings, writeSettings } from "../pages/settings.js";
import { whenClicked } from "../pages/snippet.js";
import { BARS, PARTS, type Song, playSong } from "../song.js";
import { codeView } from "../ui/code-view.js";
import { type Control, accepts, controlView } from "../ui/controls.js";
import { card, el, heading } from "../ui/dom.js";
import { liveSpectrogram } from "../ui/spectrogram.js";
import { playButton, toggle } from "../ui/switches.js";
import type { Toy } from "./toy.js";

/** The text of ../song.ts, put here by the build. */
declare const SONG_SOURCE: string;

const TEMPO: Control = { path: "bpm", hint: "tempo", unit: "", min: 60, max: 140, step: 1 };
const USUAL_BPM: number = 92;

function mount(root: HTMLElement): () => void {
  const settings = readSettings((path, value) =>
    path === "bpm" ? accepts(TEMPO, value) : PARTS.some((part) => part === path) && typeof value === "boolean",
  );
  const bpm = (): number => Number(settings.bpm ?? USUAL_BPM);
  let playing: Song | undefined;

  function showBar(bar: number): void {
    bars.forEach((cell, index) => (cell.ariaCurrent = playing && index === bar ? "step" : null));
  }

  function show(): void {
    tempo.show(bpm());
    PARTS.forEach((part, index) => {
      switches[index].show(settings[part] !== false);
      if (playing) playing.parts[part].mute = settings[part] === false;
    });
    const mutes = PARTS.filter((part) => settings[part] === false).map((part) => `song.parts.${part}.mute = true;`);
    const call = `const song = playSong(Tone.getDestination(), ${bpm()}, console.log);`;
    code.show(`${SONG_SOURCE}\n${whenClicked([call, ...mutes])}`);
  }

  function change(path: string, value: unknown): void {
    settings[path] = value;
    if (playing && path === "bpm") Tone.getTransport().bpm.value = bpm();
    writeSettings(settings);
    show();
  }

  async function start(): Promise<void> {
    await Tone.start();
    if (!play.isOn()) return;
    playing ??= playSong(output(), bpm(), showBar);
    show();
  }

  function stop(): void {
    playing?.dispose();
    playing = undefined;
    play.show(false);
    showBar(-1);
  }

  const play = playButton((on) => (on ? void start() : stop()));
  const bars = Array.from({ length: BARS }, (_, bar) => el("li", {}, `${bar + 1}`));
  const switches = PARTS.map((part) => toggle(part, (on) => change(part, on)));
  const tempo = controlView(TEMPO, (value) => change("bpm", value));
  const code = codeView();
  root.append(
    heading("Tone.Transport", song.title, song.tagline, play.element),
    card(
      "Sixteen bars",
      "press a part to mute it",
      el("ol", { className: "bars", "aria-label": "Bars" }, ...bars),
      el("div", { className: "row" }, ...switches.map(({ element }) => element)),
      tempo.element,
    ),
    liveSpectrogram(),
    card("The whole piece", "in TypeScript", code.element),
  );
  show();
  return stop;
}

export const song: Toy = {
  id: "song",
  title: "After the rain",
  tagline: "A short piece for guitar, harp, bass, drums and rain, with no samples.",
  accent: "#e6a8ff",
  manual: "instruments",
  mount,
};
