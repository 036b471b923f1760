import { output } from "../audio/output.js";
import { pageMemory } from "../pages/settings.js";
import { snippet } from "../pages/snippet.js";
import { RIPPLE_SECONDS, type Ripple, drawValley } from "../scenes/valley.js";
import { codeView } from "../ui/code-view.js";
import { animate, card, el, fit, heading } from "../ui/dom.js";
import { onDrag } from "../ui/drag.js";
import { onHeldKeys } from "../ui/held-keys.js";
import { playButton } from "../ui/switches.js";
import type { Toy } from "./toy.js";
import { WalkSound } from "./walk-sound.js";
import { MAP, Walker } from "./walk-world.js";

/** After a stall the walker slows down, and does not leap through a wall. */
const LONGEST_FRAME_SECONDS: number = 0.1;
/** By the keys' positions, so that W, A, S and D stay together on any layout. */
const KEYS: Record<"ahead" | "back" | "left" | "right", string[]> = {
  ahead: ["ArrowUp", "KeyW"],
  back: ["ArrowDown", "KeyS"],
  left: ["ArrowLeft", "KeyA"],
  right: ["ArrowRight", "KeyD"],
};

const CODE: string = snippet(
  ["FireTexture", "RainTexture", "StreamTexture"],
  [
    `const river = new StreamTexture({ place: { along: [[-9, 0, -60], [-9, 0, 8], [60, 0, 9]] } });
const fire = new FireTexture({ place: { at: [4, 0, -5], radius: 0.6 }, refDistance: 2 });
const rain = new RainTexture({ place: "around", volume: -12 });
// Walk ahead for six seconds, past the fire, and then into a hut.
Tone.getListener().positionZ.linearRampTo(-9, 6);
for (const texture of [river, fire, rain]) {
  texture.toDestination().start();
  texture.occlusion.linearRampTo(1, 1, "+6");
}`,
  ],
);

function mount(root: HTMLElement, signal: AbortSignal): () => void {
  const walker = pageMemory("walker", new Walker());
  const held = new Set<string>();
  let runs = false;
  let ripples: Ripple[] = [];
  let sound: WalkSound | undefined;
  let lastFrame = 0;

  const play = playButton((on) => {
    sound?.dispose();
    sound = on
      ? new WalkSound(output(), (source, spot) => ripples.push({ ...spot, source, seconds: lastFrame }))
      : undefined;
    sound?.follow(walker);
  });

  function frame(now: number): void {
    const pressed = (way: keyof typeof KEYS): number => Number(KEYS[way].some((code) => held.has(code)));
    const seconds = Math.min(LONGEST_FRAME_SECONDS, now - lastFrame);
    lastFrame = now;
    walker.advance(seconds, pressed("ahead") - pressed("back"), pressed("right") - pressed("left"), runs);
    sound?.follow(walker);
    ripples = ripples.filter((ripple) => now - ripple.seconds < RIPPLE_SECONDS);
    const where = walker.shelter === 1 ? "You are well inside the hut." : `You are on ${walker.ground}.`;
    if (caption.textContent !== where) caption.textContent = where;
    fit(canvas);
    drawValley(pen, walker, ripples, now);
  }

  const canvas = el("canvas", { className: "stage valley", tabIndex: 0, role: "application" });
  canvas.ariaLabel = "A map. Up and down walk, left and right turn, and Shift runs.";
  canvas.style.aspectRatio = `${MAP.width / MAP.depth}`;
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  onDrag(canvas, {
    start: play.turnOn,
    move: ({ x, y }) => (walker.goal = { x: (x - 0.5) * MAP.width, z: (0.5 - y) * MAP.depth }),
  });

  function down(code: string): void {
    held.add(code);
    play.turnOn();
  }
  onHeldKeys(Object.values(KEYS).flat(), { down, up: (code) => held.delete(code) }, signal);
  for (const type of ["keydown", "keyup"] as const)
    addEventListener(type, ({ shiftKey }) => (runs = shiftKey), { signal });

  const caption = el("p", { className: "hint", role: "status" });
  const code = codeView();
  code.show(CODE);
  root.append(
    heading("Places", walk.title, walk.tagline, play.element),
    canvas,
    caption,
    el(
      "p",
      { className: "hint" },
      "Wear headphones. Press the map to go there, or use the arrow keys or W, A, S and D, with Shift to run. " +
        "Each ring is one drop, crackle, bubble or call.",
    ),
    card("Code", "a shorter walk", code.element),
  );
  animate(canvas, frame);

  return () => {
    sound?.dispose();
    sound = walker.goal = undefined;
    play.show(false);
  };
}

export const walk: Toy = {
  id: "walk",
  title: "A walk",
  tagline: "Follow a river through the rain, past a fire and into a hut.",
  accent: "#a5e88f",
  manual: "places",
  mount,
};
