import * as Tone from "tone";
import { output } from "../audio/output.js";
import { CHIMES, type Piece, playPiece } from "../piece.js";
import { codeView } from "../ui/code-view.js";
import { animate, button, card, clampUnit, el, fit, pointerIn } from "../ui/dom.js";
import { type Camp, drawCamp } from "../scenes/camp.js";
import { TOYS } from "../toys/index.js";
import { pageMemory } from "./settings.js";
import { whenClicked } from "./snippet.js";
import type { Page } from "./page.js";

/** The text of piece.ts, put here by the build. */
declare const PIECE_SOURCE: string;

function mount(root: HTMLElement): () => void {
  const camp = pageMemory<Camp>("camp", { weather: 0.15, energy: 0.6, struck: CHIMES.map(() => -Infinity) });
  const canvas = el("canvas", { tabIndex: 0, role: "application" });
  canvas.ariaLabel =
    "Night camp. Enter plays. Left and right change the weather, up and down the energy, and 1 to 9 strike the glass.";
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  const holdsStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
  let piece: Piece | undefined;

  function steer(weather: number, energy: number): void {
    Object.assign(camp, { weather: clampUnit(weather), energy: clampUnit(energy) });
    piece?.steer(camp.weather, camp.energy);
  }

  async function start(): Promise<void> {
    scene.classList.add("playing");
    canvas.focus({ preventScroll: true });
    await Tone.start();
    if (!scene.classList.contains("playing")) return;
    piece ??= playPiece(output(), (chime) => (camp.struck[chime] = performance.now() / 1000));
    steer(camp.weather, camp.energy);
  }

  canvas.onpointermove = (event): void => {
    const { x, y } = pointerIn(canvas, event);
    if (piece) steer(x, y);
  };
  canvas.onpointerdown = (event): void => piece?.strike(Math.floor(pointerIn(canvas, event).x * 0.999 * CHIMES.length));
  canvas.onclick = start;
  canvas.onkeydown = (event): void => {
    const move = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowDown: [0, -0.1], ArrowUp: [0, 0.1] }[event.key];
    const isChime = /^[1-9]$/.test(event.key);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (!move && !isChime && event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    // The picture keeps the focus when Esc stops the piece, so its keys start it again.
    if (!piece) void start();
    if (move) steer(camp.weather + move[0], camp.energy + move[1]);
    if (isChime) piece?.strike(Number(event.key) - 1);
  };

  const pitch = el(
    "div",
    { className: "pitch" },
    el("h1", {}, "The sounds that ", el("em", {}, "Tone.js"), " could not make."),
    el(
      "p",
      {},
      "Fire and weather that never loop, struck glass and wood, and choirs of partials. All of it is synthesised as you listen.",
    ),
    button("Play", start, "primary"),
  );
  const hint = el(
    "p",
    { className: "hint" },
    "Move right for more rain, and up for a bigger fire and busier music. Click or tap to ring the glass.",
  );
  const scene = el("div", { className: "scene" }, canvas, pitch);
  const toys = TOYS.map(({ id, title, accent, tagline }) => {
    const link = el("a", { className: "card", href: `#/${id}` }, el("strong", {}, title), tagline);
    link.style.setProperty("--accent", accent);
    return link;
  });
  const source = codeView();
  source.show(`${PIECE_SOURCE}\n${whenClicked(["playPiece(Tone.getDestination(), console.log).steer(0.15, 0.6);"])}`);
  root.append(
    scene,
    hint,
    el("div", { className: "toys" }, ...toys),
    card("The whole piece", "in TypeScript", source.element),
  );
  animate(canvas, (seconds) => {
    fit(canvas);
    drawCamp(pen, camp, holdsStill ? 1 : seconds, seconds);
  });

  return () => {
    piece?.dispose();
    piece = undefined;
    scene.classList.remove("playing");
  };
}

export const home: Page = { id: "", title: "Night camp", accent: "#ff9d4d", manual: "recipes", mount };
