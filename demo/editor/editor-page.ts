import type { CustomTexture, RecipeInput } from "tone-spectral";
import { levelledOutput } from "../audio/output.js";
import { equalisers } from "../pages/equalisers.js";
import type { Instrument } from "../pages/instruments.js";
import { loopCard } from "../pages/loop-card.js";
import type { Page } from "../pages/page.js";
import { Patch } from "../pages/patch.js";
import { type Settings, isSame, valueAt, writeSettings } from "../pages/settings.js";
import { codeView } from "../ui/code-view.js";
import { controlView } from "../ui/controls.js";
import { button, card, download, el, heading, inWords, notify, presetRow } from "../ui/dom.js";
import { liveSpectrogram } from "../ui/spectrogram.js";
import { playButton } from "../ui/switches.js";
import { formatJson } from "./json-text.js";
import { MAX_RECIPE_LENGTH, readRecipe } from "./read-recipe.js";
import { type RecipeSource, USUAL_START, controlsOf, readLink, suits, textOf } from "./recipe-link.js";
import { STARTING_RECIPES } from "./starting-recipes.js";
import { textEditor } from "./text-editor.js";

/** The pause in typing after which the text is read. */
const PAUSE_MILLIS: number = 300;
const STARTS: string[] = Object.keys(STARTING_RECIPES);
const TOO_LOUD: string =
  "This is very loud, so the page has turned it down. Lower its levels before you use it elsewhere.";

function mount(instrument: Instrument, root: HTMLElement, signal: AbortSignal): () => void {
  const linked = readLink();
  const loudness = el("p", { className: "warning", role: "status" });
  const patch = new Patch(instrument, {}, () =>
    levelledOutput((isLimiting) => (loudness.textContent = isLimiting ? TOO_LOUD : "")),
  );
  let source: RecipeSource = linked.source;
  let shown: Settings = {};
  let views: (ReturnType<typeof controlView> & ReturnType<typeof controlsOf>[number])[] = [];
  let pendingRead: number | undefined;
  let playsEdit = false;
  const read = (path: string): unknown => patch.settings[path] ?? valueAt(shown, path);

  function publish(): void {
    writeSettings({ ...(source !== USUAL_START && { recipe: source }), ...patch.settings });
    code.show(patch.recipe ? patch.code() : "// Mend the recipe first.");
    for (const { element, acts } of views) element.hidden = acts?.(read) === false;
    chips.forEach((chip, index) => (chip.ariaPressed = String(STARTS[index] === source)));
  }

  function showValues(): void {
    patch.inspect((node) => {
      shown = { ...node.get(), reverb: patch.reverb };
      for (const { path, show } of views) show(valueAt(shown, path));
      pads.show(node);
    });
    publish();
  }

  function change(path: string, value: unknown): void {
    if (path !== "preset") {
      patch.change(path, value);
      return publish();
    }
    const isSetByPreset = (name: string): boolean => name === "intensity" || name in (patch.recipe?.signals ?? {});
    const others = Object.entries(patch.settings).filter(([name]) => !isSetByPreset(name));
    patch.replace({ ...Object.fromEntries(others), preset: value });
    showValues();
    play.turnOn();
  }

  function use(recipe: RecipeInput | undefined): void {
    patch.settings = Object.fromEntries(Object.entries(patch.settings).filter((entry) => suits(recipe, ...entry)));
    if (!isSame(recipe, patch.recipe)) {
      patch.recipe = recipe;
      patch.remake();
      if (play.isOn()) patch.node().start();
    }
    views = controlsOf(recipe).map((one) => ({ ...one, ...controlView(one, (value) => change(one.path, value)) }));
    sliders.replaceChildren(...views.map(({ element }) => element));
    play.element.disabled = !recipe;
    trigger.hidden = !recipe?.oneOff && !recipe?.callers?.length;
    showValues();
  }

  /** Checks the text, and plays it if it is good. Otherwise the last good recipe stays. */
  function readText(name?: string): boolean {
    clearTimeout(pendingRead);
    pendingRead = undefined;
    const text = editor.text();
    const { recipe, remark } = readRecipe(text);
    const fallback = patch.recipe ? "The last good recipe is still in use." : "It cannot play until that is mended.";
    editor.annotate(recipe ? "The recipe plays as it is written." : fallback, remark, !recipe);
    save.disabled = !recipe;
    if (text.length <= MAX_RECIPE_LENGTH) source = name ?? recipe ?? text;
    if (recipe || views.length === 0) use(recipe);
    else publish();
    return Boolean(recipe);
  }

  function open(from: RecipeSource): boolean {
    editor.setText(textOf(from));
    const isGood = readText(STARTS.find((name) => name === from));
    editor.reveal();
    return isGood;
  }

  function startFrom(from: RecipeSource): void {
    patch.replace({});
    if (open(from)) play.turnOn();
  }

  function onInput(): void {
    clearTimeout(pendingRead);
    playsEdit = true;
    pendingRead = window.setTimeout(() => readText() && playsEdit && play.turnOn(), PAUSE_MILLIS);
  }

  async function openFile(): Promise<void> {
    const [file] = picker.files ?? [];
    picker.value = "";
    if (!file) return;
    if (file.size > MAX_RECIPE_LENGTH) return notify(`${file.name}: the limit is ${MAX_RECIPE_LENGTH / 1000} kB.`);
    const text = await file.text();
    if (!signal.aborted) startFrom(text);
  }

  const play = playButton((on) => (on ? patch.node().start() : patch.node().stop()));
  const trigger = button("Trigger", () => patch.node<CustomTexture>().trigger());
  const chips = STARTS.map((name) => button(inWords(name), () => startFrom(name), "chip"));
  const editor = textEditor("Recipe", onInput);
  const save = button("Download JSON", () => download("recipe.json", `${formatJson(patch.recipe)}\n`));
  const picker = el("input", { type: "file", accept: ".json,application/json", hidden: true, onchange: openFile });
  const fields = el("a", { href: `manual/${instrument.manual}.html` }, "What each field means");
  const files = el(
    "div",
    { className: "row" },
    save,
    button("Open a file", () => picker.click()),
    picker,
    fields,
  );
  const sliders = el("div", { className: "sliders" });
  const pads = equalisers({ patch, change }, () => patch.recipe && play.turnOn(), false);
  const loop = loopCard(
    "recipe",
    () => (patch.recipe ? [{ recipe: patch.recipe, options: patch.options() }] : []),
    signal,
  );
  const code = codeView();
  // Whatever is pressed next, such as Share or a link, must find the last keystroke taken in.
  editor.element.addEventListener("focusout", () => pendingRead && readText());
  root.append(
    heading(instrument.className, instrument.title, instrument.tagline, play.element, trigger),
    Object.assign(presetRow(chips), { ariaLabel: "Start from" }),
    el(
      "div",
      { className: "desk" },
      el(
        "div",
        { className: "stack" },
        card("Recipe", "JSON; each edit plays as you type", editor.element, loudness, files),
        liveSpectrogram(),
        pads.folded,
      ),
      el("div", { className: "stack" }, card("Controls", "named as in the code", sliders), loop),
    ),
    card("Code", "for this recipe", code.element),
  );
  // These may name signals that only the link's recipe has, so they wait until it is read.
  patch.settings = linked.settings;
  open(source);
  signal.addEventListener("abort", () => pendingRead && readText());
  return () => {
    playsEdit = false;
    play.show(false);
    patch.silence();
  };
}

export function editorPage(instrument: Instrument): Page {
  return { ...instrument, mount: (root, signal) => mount(instrument, root, signal) };
}
