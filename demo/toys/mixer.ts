import * as Tone from "tone";
import * as Spectral from "tone-spectral";
import type { LoopLayer } from "../audio/loop.js";
import { loopCard } from "../pages/loop-card.js";
import { isSame, readSettings, writeSettings } from "../pages/settings.js";
import { optionsCode, snippet } from "../pages/snippet.js";
import { type Happening, HAPPENING_SECONDS, type Layer, drawShore } from "../scenes/shore.js";
import { codeView } from "../ui/code-view.js";
import { accepts } from "../ui/controls.js";
import { animate, button, card, el, fit, heading, presetRow } from "../ui/dom.js";
import { playButton } from "../ui/switches.js";
import { CHANNELS, MIXES, type Mix, controlsOf } from "./mixer-channels.js";
import { strip } from "./mixer-strip.js";
import type { Toy } from "./toy.js";

const LAYERS = Object.keys(CHANNELS) as Layer[];

function isChannel(name: string, options: unknown): boolean {
  if (LAYERS.includes(name as Layer) && options === false) return true;
  if (!LAYERS.includes(name as Layer) || options?.constructor !== Object) return false;
  const controls = controlsOf(CHANNELS[name as Layer]);
  return Object.entries(options).every(([path, value]) =>
    controls.some((control) => control.path === path && accepts(control, value)),
  );
}

function codeFor(mix: Mix): string {
  const layers = LAYERS.filter((layer) => mix[layer]);
  if (layers.length === 0) return "// Turn a texture on.";
  return snippet(
    layers.map((layer) => CHANNELS[layer].className),
    [
      ...layers.map((layer) => `const ${layer} = new ${CHANNELS[layer].className}(${optionsCode(mix[layer] ?? {})});`),
      `for (const texture of [${layers.join(", ")}]) {
  texture.toDestination().start();
  // Draw a spark, a ripple or a flash here.
  texture.onevent = ({ time, type, pan }) => Tone.getDraw().schedule(() => console.log(type, pan), time);
}`,
    ],
  );
}

function loopLayers(mix: Mix): LoopLayer[] {
  return LAYERS.flatMap((layer) => {
    const { recipe = Spectral.CustomTexture.getDefaults().recipe } = Spectral[
      CHANNELS[layer].className
    ] as Partial<LoopLayer>;
    return mix[layer] ? [{ recipe, options: mix[layer] }] : [];
  });
}

function mount(root: HTMLElement, signal: AbortSignal): () => void {
  const linked = readSettings(isChannel);
  let mix: Mix = Object.keys(linked).length > 0 ? linked : MIXES["beach fire"];
  let happenings: Happening[] = [];

  function show(): void {
    strips.forEach(({ set }, index) => set(mix[LAYERS[index]] || undefined, play.isOn()));
    Object.values(MIXES).forEach((preset, index) => (chips[index].ariaPressed = String(isSame(preset, mix))));
    code.show(codeFor(mix));
  }

  function change(to: Mix, shouldPlay: boolean): void {
    mix = to;
    if (shouldPlay) play.show(true);
    const channels = Object.entries(mix).filter(([, options]) => options);
    // No settings at all would mean the first mix.
    writeSettings(channels.length > 0 ? Object.fromEntries(channels) : { fire: false });
    show();
  }

  const play = playButton(show);
  const chips = Object.entries(MIXES).map(([name, preset]) => button(name, () => change(preset, true), "chip"));
  const strips = LAYERS.map((layer) =>
    strip(layer, CHANNELS[layer], {
      onchange: (options) => change({ ...mix, [layer]: options }, Boolean(options)),
      onevent({ time, level, pan }) {
        // A hidden page draws no frames, so nothing would clear them away.
        if (document.hidden) return;
        const born = performance.now() / 1000 + time - Tone.immediate();
        happenings.push({ layer, level, pan, born, seed: 100 * Math.random() });
      },
    }),
  );
  const canvas = el("canvas", { className: "stage shore", role: "img", onclick: play.turnOn });
  canvas.ariaLabel = "A shore at night, where each crackle, drop, gust, wave, peal and call shows as it sounds";
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  const holdsStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const code = codeView();
  root.append(
    heading("Textures and onevent", mixer.title, mixer.tagline, play.element),
    presetRow(chips),
    canvas,
    el("div", { className: "strips" }, ...strips.map(({ element }) => element)),
    loopCard("mix", () => loopLayers(mix), signal),
    card("Code", "for this mix", code.element),
  );
  show();
  animate(canvas, (now) => {
    fit(canvas);
    happenings = happenings.filter(({ layer, born }) => now - born < HAPPENING_SECONDS[layer]);
    drawShore(pen, (layer) => strips[LAYERS.indexOf(layer)].intensity(), happenings, now, holdsStill);
  });

  return () => {
    play.show(false);
    for (const { silence } of strips) silence();
  };
}

export const mixer: Toy = {
  id: "mixer",
  title: "Weather mixer",
  tagline: "Mix fire, water, weather and animals. Each spark, ripple and flash is a sound that you hear.",
  accent: "#84b8ff",
  manual: "textures",
  mount,
};
