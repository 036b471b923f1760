import * as Spectral from "tone-spectral";
import { codeView } from "../ui/code-view.js";
import { accepts, controlView } from "../ui/controls.js";
import { button, card, el, heading, inWords, presetRow } from "../ui/dom.js";
import { liveSpectrogram } from "../ui/spectrogram.js";
import { equalisers, isDrawing } from "./equalisers.js";
import { COMMON_CONTROLS, type Instrument } from "./instruments.js";
import { liveInput } from "./live-input.js";
import { loopCard } from "./loop-card.js";
import type { Page } from "./page.js";
import { Patch } from "./patch.js";
import { type Performer, type Stage, keys, startAndStop, strikes } from "./performers.js";
import { recording } from "./recording.js";
import { sampler } from "./sampler.js";
import { type Settings, isSame, readSettings, valueAt, writeSettings } from "./settings.js";

function isAllowed({ controls, presets }: Instrument, path: string, value: unknown): boolean {
  if (isDrawing(path, value)) return true;
  if (path === "preset") return Object.values(presets).some(({ preset }) => preset === value);
  return [...controls, ...COMMON_CONTROLS].some((control) => control.path === path && accepts(control, value));
}

function perform({ played, className, input = "drums" }: Instrument, stage: Stage): Performer {
  if (played === "recording") return recording(stage, className === "SpectralPlayer");
  if (played === "input") return liveInput(stage, input, className);
  return { start: startAndStop, recipe: startAndStop, strikes, keys, sampler }[played](stage);
}

function mount(instrument: Instrument, root: HTMLElement, signal: AbortSignal): () => void {
  const patch = new Patch(
    instrument,
    readSettings((path, value) => isAllowed(instrument, path, value)),
  );
  const usualPreset = patch.inspect((node) => valueAt({ ...node.get() }, "preset"));
  const code = codeView();
  /** The options as they were when the page opened or a preset was last chosen. */
  let shown: Settings = {};
  const read = (path: string): unknown =>
    path === "model" || path === "morphTarget" ? patch[path] : (patch.settings[path] ?? valueAt(shown, path));

  function change(path: string, value: unknown): void {
    patch.change(path, value);
    controls.find((control) => control.path === path)?.show(value);
    // A body sets the preset's modes aside, and brings its material into play.
    if (path === "body") showAll();
    else publish();
  }

  function publish(): void {
    writeSettings(patch.settings);
    code.show(patch.code());
    for (const { element, acts } of controls) element.hidden = acts?.(read) === false;
    performer.update?.();
    const chosen = patch.settings.preset ?? usualPreset;
    Object.values(instrument.presets).forEach((settings, index) => {
      const matches = settings.preset ? settings.preset === chosen : isSame(settings, patch.settings);
      presets[index].ariaPressed = String(matches);
    });
  }

  function showAll(): void {
    patch.inspect((node) => {
      shown = { ...node.get(), reverb: patch.reverb };
      // A preset's own modes stand in for the material, so choosing any material is a change.
      for (const { path, show } of controls) show(path === "material" && shown.modes ? null : valueAt(shown, path));
      pads.show(node);
    });
    publish();
  }

  function choose(settings: Settings): void {
    patch.replace({ ...settings });
    showAll();
    performer.audition();
  }

  const presets = Object.entries(instrument.presets).map(([name, settings]) =>
    button(inWords(name), () => choose(settings), "chip"),
  );
  const controls = [...instrument.controls, ...COMMON_CONTROLS].map((control) => ({
    ...control,
    ...controlView(control, (value) => change(control.path, value)),
  }));
  const stage: Stage = { patch, signal, read, change, refresh: publish };
  const performer = perform(instrument, stage);
  const pads = equalisers(stage, performer.audition, Boolean(instrument.isDrawn));
  const oneOffs = (instrument.oneOffs ?? []).map(([method, ...parameters]) =>
    button(method[0].toUpperCase() + method.slice(1), () =>
      patch.node<Record<string, (...values: number[]) => void>>()[method](...parameters),
    ),
  );
  const { recipe } = Spectral[instrument.className] as { recipe?: Spectral.RecipeInput };
  const loop = recipe && loopCard(instrument.id, () => [{ recipe, options: patch.options() }], signal);

  root.append(
    heading(instrument.className, instrument.title, instrument.tagline, ...performer.buttons, ...oneOffs),
    presetRow(presets),
    el(
      "div",
      { className: "desk" },
      el("div", { className: "stack" }, liveSpectrogram(), ...pads.open, ...performer.cards, pads.folded, loop),
      card("Controls", "named as in the code", ...controls.map(({ element }) => element)),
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
