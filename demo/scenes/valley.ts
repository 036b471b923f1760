// The walk's picture: its map, from above.
import {
  CLEARING,
  type Circle,
  DOOR,
  FIRE,
  HUT,
  MAP,
  POND,
  RIVER,
  RIVER_WIDTH,
  type Spot,
  TREES,
  type Walker,
} from "../toys/walk-world.js";
import { chance, glow } from "./scenery.js";

/** A ring that spreads from where a sound was reported. */
export interface Ripple extends Spot {
  source: string;
  seconds: number;
}

export const RIPPLE_SECONDS: number = 0.8;

const WATER: string = "#2b5580";
const RIPPLE_COLOURS: Record<string, string> = { fire: "#ffb066", birds: "#f3e58a", frogs: "#a5e88f" };
const LABELS: [text: string, spot: Spot][] = [
  ["river", { x: -16.5, z: -7 }],
  ["frogs", { x: POND.x, z: POND.z - POND.radius - 1.2 }],
  ["birds", { x: TREES.x + TREES.radius + 3.2, z: TREES.z }],
  ["fire", { x: FIRE.x + 2, z: FIRE.z + 2.8 }],
  ["hut", HUT],
];

function disc(pen: CanvasRenderingContext2D, { x, z, radius }: Circle, colour: string): void {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, z, radius, 0, 2 * Math.PI);
  pen.fill();
}

function ring(pen: CanvasRenderingContext2D, { x, z, radius }: Circle, colour: string, gap: number = 0): void {
  pen.strokeStyle = colour;
  pen.beginPath();
  pen.arc(x, z, radius, gap - Math.PI, Math.PI - gap);
  pen.stroke();
}

function drawLandmarks(pen: CanvasRenderingContext2D): void {
  pen.lineJoin = "round";
  pen.lineWidth = RIVER_WIDTH;
  pen.strokeStyle = WATER;
  pen.stroke(new Path2D(`M${RIVER.map(({ x, z }) => `${x} ${z}`).join("L")}`));
  disc(pen, POND, WATER);
  disc(pen, CLEARING, "#35333a");
  for (let tree = 1; tree < 14; tree++) {
    const [angle, away] = [2.4 * tree, TREES.radius * Math.sqrt(tree / 16)];
    const crown = { x: TREES.x + away * Math.cos(angle), z: TREES.z + away * Math.sin(angle), radius: 1.1 };
    disc(pen, crown, `hsl(140 30% ${19 + 10 * chance(tree)}%)`);
  }
  disc(pen, HUT, "#4a3626");
  pen.lineWidth = 0.35;
  ring(pen, HUT, "#c9a06e", DOOR.radius / HUT.radius);
  glow(pen, FIRE.x, FIRE.z, 4, "255 110 40", 0.55);
  disc(pen, FIRE, "#ffc46b");
}

/** They are drawn in pixels, since a browser may refuse a font that is about one unit high. */
function drawLabels(pen: CanvasRenderingContext2D, pixelsPerMetre: number): void {
  pen.save();
  pen.scale(1 / pixelsPerMetre, 1 / pixelsPerMetre);
  pen.font = `italic ${Math.max(12, 1.1 * pixelsPerMetre)}px Georgia, serif`;
  Object.assign(pen, { fillStyle: "#d9e2d4", textAlign: "center", textBaseline: "middle" });
  for (const [text, { x, z }] of LABELS) pen.fillText(text, x * pixelsPerMetre, z * pixelsPerMetre);
  pen.restore();
}

export function drawValley(pen: CanvasRenderingContext2D, walker: Walker, ripples: Ripple[], now: number): void {
  const { width, height } = pen.canvas;
  const pixelsPerMetre = width / MAP.width;
  pen.reset();
  pen.setTransform(pixelsPerMetre, 0, 0, pixelsPerMetre, width / 2, height / 2);
  drawLandmarks(pen);
  drawLabels(pen, pixelsPerMetre);
  pen.lineWidth = 1.5 / pixelsPerMetre;
  for (const { x, z, source, seconds } of ripples) {
    const age = Math.max(0, now - seconds) / RIPPLE_SECONDS;
    pen.globalAlpha = Math.max(0, 1 - age);
    ring(pen, { x, z, radius: 0.15 + 0.7 * age }, RIPPLE_COLOURS[source] ?? "#9cc4ff");
  }
  pen.globalAlpha = 1;
  if (walker.goal) ring(pen, { ...walker.goal, radius: 0.5 }, "#fff");
  pen.translate(walker.spot.x, walker.spot.z);
  pen.rotate(walker.heading);
  pen.fillStyle = "#fff";
  pen.fill(new Path2D("M0 -1L0.7 0.7L0 0.3L-0.7 0.7z"));
}
