import { CustomTexture } from "tone-spectral";
import * as RECIPES from "tone-spectral/recipes";
import { inspect } from "../audio/inspect.js";
import { output } from "../audio/output.js";
import { loopCard } from "../pages/loop-card.js";
import { signalControls } from "../pages/recipe-controls.js";
import { type Settings, readSettings, writeSettings } from "../pages/settings.js";
import { optionsCode, snippet } from "../pages/snippet.js";
import { codeView } from "../ui/code-view.js";
import { type Control, accepts, controlView } from "../ui/controls.js";
import { button, card, el, heading, inWords, notify, presetRow } from "../ui/dom.js";
import { liveSpectrogram } from "../ui/spectrogram.js";
import { playButton } from "../ui/switches.js";
import type { Toy } from "./toy.js";

type Name = keyof typeof RECIPES;

/** The recipes in the order of the page, each with the label of its one-off if it has one. */
const ONE_OFFS: Record<Name, string | null> = {
  train: "Horn",
  fan: null,
  cabin: "Chime or bump",
  underwater: "Breathe out",
  windChimes: "Run a hand across",
  stones: "Slide",
  applause: "A round",
};
const NAMES: Name[] = Object.keys(ONE_OFFS) as Name[];
const ONE_OFF_SECONDS: number = 2;

const recipeOf = (name: Name): RECIPES.ReadyRecipe<string, string> => RECIPES[name];

const controlsOf = (name: Name): Control[] => signalControls(recipeOf(name));

/** A link names its recipe first, since that decides which settings can follow. */
function readLink(): Settings {
  let name = NAMES[0];
  return readSettings((path, value) => {
    if (path === "recipe") return NAMES.includes((name = value as Name));
    if (path === "preset") return Object.keys(recipeOf(name).presets).includes(value as string);
    return controlsOf(name).some((control) => control.path === path && accepts(control, value));
  });
}

function mount(root: HTMLElement, signal: AbortSignal): () => void {
  const { recipe: linked = NAMES[0], ...linkedOptions } = readLink();
  let name = linked as Name;
  let options: Settings = linkedOptions;
  let texture: CustomTexture | undefined;
  let shownName: Name | undefined;

  const code = codeView();
  const [presets, sliders] = [el("div", { className: "row" }), el("div")];
  const play = playButton((on) => (on ? sounding().start() : sounding().stop()));
  const oneOff = button("", () => sounding().trigger(undefined, 1, ONE_OFF_SECONDS));
  const choices = NAMES.map((choice) => button(inWords(choice), () => choose(choice, {}), "chip"));

  function sounding(): CustomTexture {
    const onerror = (error: Error): void => notify(error.message);
    return (texture ??= new CustomTexture(recipeOf(name), { ...options, onerror }).connect(output()));
  }

  function silence(): void {
    texture?.dispose();
    texture = undefined;
    play.show(false);
  }

  function publish(): void {
    writeSettings({ recipe: name, ...options });
    const parameters = [name, optionsCode(options)].filter(Boolean).join(", ");
    const statements = [`const texture = new CustomTexture(${parameters}).toDestination();`, "texture.start();"];
    code.show(snippet(["CustomTexture"], statements, name));
  }

  function change(path: string, value: unknown): void {
    options[path] = value;
    texture?.set({ [path]: value });
    publish();
  }

  /** The options, with the values that the recipe and the preset give to the rest. */
  function allOptions(): Settings {
    return inspect(
      (context) => new CustomTexture(recipeOf(name), { ...options, context }),
      (node) => node.get(),
    );
  }

  function choose(chosen: Name, settings: Settings): void {
    if (chosen !== name) silence();
    [name, options] = [chosen, settings];
    const values = allOptions();
    texture?.set(Object.fromEntries(controlsOf(name).map(({ path }) => [path, values[path]])));
    show(values);
    play.turnOn();
  }

  function presetButtons(owner: Name): HTMLElement[] {
    const names = Object.keys(recipeOf(owner).presets);
    return names.map((preset) => button(preset, () => choose(owner, { preset }), "chip"));
  }

  function show(values: Settings): void {
    const presetNames = Object.keys(recipeOf(name).presets);
    // The buttons stay while the recipe does, so that one keeps the focus when it is pressed.
    if (shownName !== name) presets.replaceChildren(...presetButtons(name));
    shownName = name;
    presetNames.forEach((preset, index) => {
      presets.children[index].ariaPressed = String(preset === (options.preset ?? presetNames[0]));
    });
    choices.forEach((choice, index) => (choice.ariaPressed = String(NAMES[index] === name)));
    sliders.replaceChildren(
      ...controlsOf(name).map((control) => {
        const view = controlView(control, (value) => change(control.path, value));
        view.show(values[control.path]);
        return view.element;
      }),
    );
    Object.assign(oneOff, { textContent: ONE_OFFS[name], hidden: !ONE_OFFS[name] });
    publish();
  }

  root.append(
    heading("tone-spectral/recipes", recipes.title, recipes.tagline, play.element, oneOff),
    Object.assign(presetRow(choices), { ariaLabel: "Recipes" }),
    el(
      "div",
      { className: "desk" },
      el("div", { className: "stack" }, liveSpectrogram(), card("Presets", "of this recipe", presets)),
      el(
        "div",
        { className: "stack" },
        card("Signals", "named as in the code", sliders),
        loopCard("recipe", () => [{ recipe: recipeOf(name), options }], signal),
      ),
    ),
    card("Code", "for these settings", code.element),
  );
  show(allOptions());
  return silence;
}

export const recipes: Toy = {
  id: "recipes",
  title: "Ready recipes",
  accent: "#f2b880",
  manual: "ready-recipes",
  tagline: "A train, a fan, a cabin, bubbles, wind chimes, falling stones and applause.",
  mount,
};
