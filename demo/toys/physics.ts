import type { Vec2Value } from "planck";
import { output } from "../audio/output.js";
import { pageMemory } from "../pages/settings.js";
import { snippet } from "../pages/snippet.js";
import { drawYard } from "../scenes/yard.js";
import { codeView } from "../ui/code-view.js";
import { animate, button, card, el, fit, heading, pointerIn, presetRow } from "../ui/dom.js";
import { KINDS, type Kind } from "./physics-kinds.js";
import { YardSound } from "./physics-sound.js";
import { Yard } from "./physics-world.js";
import type { Toy } from "./toy.js";

const DROP_GAP_SECONDS: number = 0.8;
/** After a stall the yard slows down, and does not leap ahead. */
const LONGEST_FRAME_SECONDS: number = 0.1;
const CAPTION_SECONDS: number = 0.7;

const CODE: string = snippet(
  ["ContactSynth", "ImpactSynth"],
  [
    `const impacts = new ImpactSynth().toDestination();
const ball = new ContactSynth({ action: "roll", material: "wood", speed: 0 }).toDestination().start();
// Pass on every contact, with the speed at which the two close. Resting ones stay silent.
const floor = { id: "floor", material: "stone", size: 5 };
impacts.collide({ a: { id: 1, material: "wood", mass: 0.7 }, b: floor, speed: 4, pan: -0.5 });
// While they touch, pass on the speed along the surface, in m/s.
ball.speed.linearRampTo(2, 1.5).setValueAtTime(0, "+1.6");
// A hard enough blow breaks it.
impacts.shatter({ material: "glass", pan: 0.5, time: "+1.6" });`,
  ],
);

function mount(root: HTMLElement, signal: AbortSignal): () => void {
  const yard = root.clientWidth > 600 ? new Yard(8, 4.2) : new Yard(4, 4.4);
  /** When each thing that the caption tells of was last so. */
  const news = new Map<string, number>();
  let sound: YardSound | undefined;
  const chosen = pageMemory("thing", { kind: KINDS[0] });
  let queue: Kind[] = [];
  let nextDrop = 0;
  let lastFrame = 0;

  function drop(kind: Kind, place?: Vec2Value): void {
    (sound ??= new YardSound(output())).prepare(kind);
    yard.drop(kind, place);
  }

  function dropAll(): void {
    sound ??= new YardSound(output());
    queue = [...KINDS];
  }

  function choose(kind: Kind): void {
    chosen.kind = kind;
    chips.forEach((chip, index) => (chip.ariaPressed = String(KINDS[index] === kind)));
  }

  function clear(): void {
    queue = [];
    yard.clear();
  }

  function frame(now: number): void {
    if (queue.length > 0 && yard.seconds >= nextDrop) {
      drop(queue.shift() as Kind);
      nextDrop = yard.seconds + DROP_GAP_SECONDS;
    }
    const touches = yard.advance(Math.min(LONGEST_FRAME_SECONDS, now - lastFrame));
    lastFrame = now;
    sound?.play(touches, yard.meetings);
    for (const { kind, action } of touches) news.set(`The ${kind.name} ${action}.`, now);
    for (const [line, when] of news) if (now - when > CAPTION_SECONDS) news.delete(line);
    caption.textContent = [...news.keys()].join(" ") || "Press an empty place to drop a thing. Drag one to throw it.";
    fit(canvas);
    drawYard(pen, yard);
  }

  const canvas = el("canvas", { className: "stage yard", role: "img", "aria-label": "A yard with two ramps" });
  canvas.style.aspectRatio = `${yard.width / yard.height}`;
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  function placeOf(event: MouseEvent): Vec2Value {
    const { x, y } = pointerIn(canvas, event);
    return { x: x * yard.width, y: y * yard.height };
  }
  let isHolding = false;
  canvas.onpointerdown = (event): void => {
    isHolding = yard.grab(placeOf(event));
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event): void => yard.pull(placeOf(event));
  canvas.onpointerup = canvas.onpointercancel = (): void => yard.letGo();
  canvas.onclick = (event): void => void (isHolding || drop(chosen.kind, placeOf(event)));
  // A finger on a thing drags it, and anywhere else scrolls the page.
  canvas.addEventListener("touchmove", (event) => isHolding && event.preventDefault(), { passive: false });
  // A hidden page draws no frames, so a ball would roll on for ever.
  document.addEventListener("visibilitychange", () => sound?.play([]), { signal });

  const chips = KINDS.map((kind) => {
    const chip = button(
      kind.name,
      () => {
        choose(kind);
        drop(kind);
      },
      "chip swatch",
    );
    chip.style.setProperty("--accent", kind.colour);
    return chip;
  });
  const caption = el("p", { className: "hint caption" });
  const code = codeView();
  code.show(CODE);
  choose(chosen.kind);
  root.append(
    heading(
      "ImpactSynth and ContactSynth",
      physics.title,
      physics.tagline,
      button("Drop one of each", dropAll, "primary"),
      button("Clear", clear),
    ),
    presetRow(chips),
    canvas,
    caption,
    card("Code", "the calls that a game makes", code.element),
  );
  animate(canvas, frame);

  return () => {
    clear();
    sound?.dispose();
    sound = undefined;
  };
}

export const physics: Toy = {
  id: "physics",
  title: "Physics toy",
  tagline: "Drop and throw things. They strike, roll, slide and break.",
  accent: "#7fe0d4",
  manual: "contact-synth",
  mount,
};
