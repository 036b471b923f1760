import { codeView } from "../ui/code-view.js";
import { accepts, controlView } from "../ui/controls.js";
import { button, card, el } from "../ui/dom.js";
import { drawingPad } from "../ui/drawing-pad.js";
import { ROW_NOTES, STEPS } from "../ui/sequencer.js";
import { liveSpectrogram } from "../ui/spectrogram.js";
import { COMMON_CONTROLS, type Instrument } from "./instruments.js";
import { liveInput } from "./live-input.js";
import { ownSound } from "./own-sound.js";
import type { Page } from "./page.js";
import { ENVELOPE_HZ, Patch } from "./patch.js";
import { type Performer, type Stage, keys, startAndStop, strikes } from "./performers.js";
import { type Settings, readSettings, valueAt, writeSettings } from "./settings.js";

const MAX_GAIN: number = 4;
const [FLOOR_DB, CEILING_DB]: number[] = [-48, 12];

function isAllowed({ controls, presets, played }: Instrument, path: string, value: unknown): boolean {
  const isList = (length: number, min: number, max: number): boolean =>
    Array.isArray(value) &&
    value.length === length &&
    value.every((item) => typeof item === "number" && item >= min && item <= max);
  if (path === "gains") return isList(134, 0, MAX_GAIN);
  if (path === "drawn") return isList(ENVELOPE_HZ.length, FLOOR_DB, CEILING_DB);
  if (path === "pattern") return played === "strikes" && isList(ROW_NOTES.length, 0, 2 ** STEPS - 1);
  if (path === "preset") return Object.values(presets).some(({ preset }) => preset === value);
  return [...controls, ...COMMON_CONTROLS].some((control) => control.path === path && accepts(control, value));
}

function perform({ played, className, input = "drums" }: Instrument, stage: Stage): Performer {
  if (played === "recording") return ownSound(stage, className === "SpectralPlayer");
  if (played === "input") return liveInput(stage, input, className === "Vocoder");
  return { start: startAndStop, strikes, keys }[played](stage);
}

function mount(instrument: Instrument, root: HTMLElement, signal: AbortSignal): () => void {
  const patch = new Patch(
    instrument,
    readSettings((path, value) => isAllowed(instrument, path, value)),
  );
  const usualPreset = patch.inspect((node) => valueAt({ ...node.get() }, "preset"));
  const code = codeView();

  function change(path: string, value: unknown): void {
    patch.change(path, value);
    controls.find((control) => control.path === path)?.show(value);
    publish();
  }

  function publish(): void {
    writeSettings(patch.settings);
    code.show(patch.code());
    const chosen = patch.settings.preset ?? usualPreset;
    Object.values(instrument.presets).forEach((settings, index) => {
      const matches = settings.preset
        ? settings.preset === chosen
        : JSON.stringify(settings) === JSON.stringify(patch.settings);
      presets[index].ariaPressed = String(matches);
    });
  }

  function showAll(): void {
    patch.inspect((node) => {
      const options = { ...node.get(), reverb: patch.reverb };
      for (const { path, show } of controls) show(valueAt(options, path));
      // The square root leaves room to draw the quiet bands.
      bands.show(node.gains.map((gain) => Math.sqrt(gain / MAX_GAIN)));
      node.spectrum.set({ tilt: 0, shift: 0, peaks: [] });
      envelope.show(ENVELOPE_HZ.map((hz) => (node.spectrum.getGainAt(hz) - FLOOR_DB) / (CEILING_DB - FLOOR_DB)));
    });
    publish();
  }

  function choose(settings: Settings): void {
    const { pattern } = patch.settings;
    patch.replace({ ...settings, ...(pattern ? { pattern } : {}) });
    showAll();
  }

  const presets = Object.entries(instrument.presets).map(([name, settings]) =>
    button(
      name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
      () => choose(settings),
      "chip",
    ),
  );
  const controls = [...instrument.controls, ...COMMON_CONTROLS].map((control) => ({
    path: control.path,
    ...controlView(control, (value) => change(control.path, value)),
  }));
  const bands = drawingPad({
    label: "Band gains",
    style: "bars",
    frequencies: patch.inspect((node) => node.frequencies),
    onchange: (heights) =>
      change(
        "gains",
        heights.map((height) => +(MAX_GAIN * height * height).toFixed(2)),
      ),
  });
  const envelope = drawingPad({
    label: "Spectral envelope",
    style: "curve",
    frequencies: ENVELOPE_HZ,
    onchange: (heights) =>
      change(
        "drawn",
        heights.map((height) => Math.round(FLOOR_DB + height * (CEILING_DB - FLOOR_DB))),
      ),
  });
  const performer = perform(instrument, { patch, signal, change });
  const oneOffs = (instrument.oneOffs ?? []).map(([method, ...parameters]) =>
    button(method[0].toUpperCase() + method.slice(1), () =>
      patch.node<Record<string, (...values: number[]) => void>>()[method](...parameters),
    ),
  );

  root.append(
    el(
      "header",
      { className: "heading" },
      el(
        "div",
        {},
        el("p", { className: "eyebrow" }, instrument.className),
        el("h1", {}, instrument.title),
        el("p", {}, instrument.tagline),
      ),
      el("div", { className: "row" }, ...performer.buttons, ...oneOffs),
    ),
    el("div", { className: "row presets", role: "group", "aria-label": "Presets" }, ...presets),
    el(
      "div",
      { className: "desk" },
      el(
        "div",
        { className: "stack" },
        liveSpectrogram(),
        ...performer.cards,
        el(
          "div",
          { className: instrument.id === "noise" ? "stack" : "pair" },
          card("Band gains", `draw, from 0 to ${MAX_GAIN} ×`, bands.element),
          card("Spectral envelope", `draw, from ${FLOOR_DB} to +${CEILING_DB} dB`, envelope.element),
        ),
      ),
      card("Controls", "", ...controls.map(({ element }) => element)),
    ),
    card("Code", "for these settings", code.element),
  );
  showAll();
  return () => {
    performer.reset();
    patch.silence();
  };
}

export function instrumentPage(instrument: Instrument): Page {
  return { ...instrument, mount: (root, signal) => mount(instrument, root, signal) };
}
