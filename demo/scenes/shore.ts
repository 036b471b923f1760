// The mixer's picture.
import { clampUnit } from "../ui/dom.js";
import { chance, drawFire, drawLand, drawRain, glow } from "./scenery.js";

export type Layer =
  "fire" | "wind" | "rain" | "thunder" | "waves" | "stream" | "birds" | "frogs" | "insects" | "crickets";

/** An event of a texture. */
export interface Happening {
  layer: Layer;
  level: number;
  pan: number;
  /** When it sounds, in the animation's seconds. */
  born: number;
  seed: number;
}

export const HAPPENING_SECONDS: Record<Layer, number> = {
  fire: 1,
  wind: 2.5,
  rain: 0.5,
  thunder: 1.6,
  waves: 3.5,
  stream: 0.7,
  birds: 2,
  frogs: 0.9,
  insects: 0.6,
  crickets: 0.6,
};

type Pen = CanvasRenderingContext2D;

/** `x` is in pixels, and the rest run from 0 to 1. */
type Draw = (pen: Pen, mark: { x: number; age: number; size: number; seed: number }) => void;

/** As shares of the width or the height. */
const [HORIZON, BEACH, FIRE_X, FIRE_Y]: number[] = [0.6, 0.78, 0.7, 0.88];

const shoreline = ({ canvas }: Pen, x: number): number => canvas.height * (BEACH + 0.015 * Math.sin(x / 110));

/** A place on the stream, from its mouth at 0 to the foot of the picture at 1. */
function streamAt({ canvas }: Pen, along: number): [x: number, y: number] {
  return [
    canvas.width * (0.3 - 0.14 * along + 0.035 * Math.sin(7 * along)),
    canvas.height * (BEACH - 0.02 + 0.26 * along),
  ];
}

function ring(pen: Pen, x: number, y: number, radius: number, flatness: number, colour: string): void {
  pen.strokeStyle = colour;
  pen.lineWidth = 1.5;
  pen.beginPath();
  pen.ellipse(x, y, radius, radius * flatness, 0, 0, 2 * Math.PI);
  pen.stroke();
}

const drawChirp: Draw = (pen, { x, age, seed }) =>
  glow(pen, x, pen.canvas.height * (0.84 + 0.14 * chance(seed)), 9, "200 240 120", 1 - age);

const DRAW: Record<Layer, Draw> = {
  fire(pen, { x, age, size, seed }) {
    const { width, height } = pen.canvas;
    const rise = height * (0.2 + 0.5 * size) * Math.sqrt(age) * (0.6 + 0.4 * chance(seed));
    const drift = (x / width - 0.5 + chance(seed + 1) - 0.5) * rise;
    glow(pen, FIRE_X * width + drift, FIRE_Y * height - 10 - rise, 3 + 7 * size, "255 225 140", 1 - age * age);
  },
  wind(pen, { age, seed }) {
    const { width, height } = pen.canvas;
    pen.fillStyle = `rgb(201 214 170 / ${Math.sin(Math.PI * age)})`;
    for (let leaf = seed; leaf < seed + 16; leaf++) {
      const x = width * (0.6 * chance(leaf) - 0.2 + age * (0.6 + 0.4 * chance(leaf + 0.3)));
      pen.beginPath();
      pen.ellipse(
        x,
        height * (0.2 + 0.6 * chance(leaf + 0.6)) + 18 * Math.sin(9 * age + leaf),
        6,
        2.5,
        14 * age + leaf,
        0,
        7,
      );
      pen.fill();
    }
  },
  rain(pen, { x, age, size, seed }) {
    const y = pen.canvas.height * (HORIZON + 0.05 + 0.33 * chance(seed));
    ring(pen, x, y, (6 + 26 * size) * Math.sqrt(age), 0.3, `rgb(170 205 255 / ${1 - age})`);
  },
  thunder(pen, { x, age, seed }) {
    pen.strokeStyle = `rgb(240 235 255 / ${(1 - age) ** 2})`;
    pen.lineWidth = 3;
    pen.beginPath();
    for (let joint = 0, across = x; joint <= 12; joint++, across += 44 * (chance(seed + joint) - 0.5))
      pen.lineTo(across, (pen.canvas.height * HORIZON * joint) / 12);
    pen.stroke();
  },
  waves(pen, { x, age, seed }) {
    const { width, height } = pen.canvas;
    pen.fillStyle = `rgb(235 250 255 / ${0.8 * (1 - age)})`;
    for (let fleck = seed; fleck < seed + 420; fleck++) {
      const across = x + width * (chance(fleck) + chance(fleck + 0.2) - 1) * (0.3 + 0.4 * age);
      const behind = height * (0.1 * (1 - age) ** 3 + 0.035 * chance(fleck + 0.5) ** 2);
      pen.fillRect(across, shoreline(pen, across) - behind, 3 + 7 * chance(fleck + 0.7), 1.5);
    }
  },
  stream(pen, { x, age, size, seed }) {
    const [middle, y] = streamAt(pen, 0.15 + 0.75 * chance(seed));
    ring(
      pen,
      middle + 36 * (x / pen.canvas.width - 0.5),
      y - 8 * age,
      2 + 7 * size * age,
      1,
      `rgb(190 255 240 / ${1 - age})`,
    );
  },
  birds(pen, { x, age, size, seed }) {
    const [span, y] = [6 + 10 * size, pen.canvas.height * (0.15 + 0.25 * chance(seed) - 0.06 * age)];
    const tip = y - 0.5 * span * Math.sin(22 * age);
    const middle = x + 70 * age * (chance(seed + 1) - 0.5);
    const wing = (side: number): string =>
      `M${middle} ${y}Q${middle + 0.4 * side} ${y - 0.6 * span} ${middle + side} ${tip}`;
    pen.strokeStyle = `rgb(255 224 138 / ${1 - age * age})`;
    pen.lineWidth = 2;
    pen.stroke(new Path2D(wing(span) + wing(-span)));
  },
  frogs(pen, { x, age, size, seed }) {
    const y = shoreline(pen, x) - pen.canvas.height * 0.04 * chance(seed);
    glow(pen, x, y - 3, 5 + 6 * Math.sin(Math.PI * age), "127 217 140", 1 - age * age);
    ring(pen, x, y, (10 + 24 * size) * Math.sqrt(age), 0.25, `rgb(127 217 140 / ${1 - age})`);
  },
  insects: drawChirp,
  crickets: drawChirp,
};

function drawWater(pen: Pen, waves: number, stream: number, seconds: number): void {
  const { width, height } = pen.canvas;
  pen.fillStyle = "#16263f";
  pen.fillRect(0, HORIZON * height, width, height);
  pen.fillStyle = "#8fd0ff38";
  for (let glint = 1; glint < 30 + 140 * waves; glint++) {
    const depth = chance(glint + 0.4);
    const x = width * chance(glint) + 30 * waves * Math.sin(seconds + glint);
    pen.fillRect(x, height * (HORIZON + (BEACH - HORIZON) * depth), 8 + 36 * depth, 1);
  }
  pen.fillStyle = "#211a24";
  pen.beginPath();
  for (let x = 0; x <= width + 12; x += 12) pen.lineTo(x, shoreline(pen, x));
  pen.lineTo(width, height);
  pen.lineTo(0, height);
  pen.fill();
  if (stream === 0) return;
  pen.strokeStyle = "#16263f";
  pen.lineCap = "round";
  for (let along = 0; along < 1; along += 0.04) {
    pen.lineWidth = (14 + 40 * stream) * (0.5 + along);
    pen.stroke(new Path2D(`M${streamAt(pen, along)}L${streamAt(pen, along + 0.04)}`));
  }
}

/** `intensity` is 0 for a layer that is off. Holding still leaves only the happenings to move, and no flash. */
export function drawShore(
  pen: Pen,
  intensity: (layer: Layer) => number,
  happenings: Happening[],
  now: number,
  holdsStill: boolean,
): void {
  const { width, height } = pen.canvas;
  const seconds = holdsStill ? 1 : now;
  drawLand(pen, width, 0.72 * height, Math.max(intensity("rain"), intensity("thunder")));
  drawWater(pen, intensity("waves"), intensity("stream"), seconds);
  if (intensity("fire") > 0)
    drawFire(
      pen,
      FIRE_X * width,
      FIRE_Y * height,
      height * (0.12 + 0.3 * intensity("fire")),
      0.6 * intensity("wind"),
      seconds,
    );
  drawRain(pen, intensity("rain"), seconds);
  for (const { layer, level, pan, born, seed } of happenings) {
    if (now < born) continue;
    const [x, age] = [width * (0.5 + 0.5 * pan), (now - born) / HAPPENING_SECONDS[layer]];
    if (layer === "thunder" && !holdsStill) glow(pen, x, 0, width, "200 190 255", 0.5 * (1 - age) ** 3);
    // By decibels, from -60 to 0.
    DRAW[layer](pen, { x, age, size: clampUnit(1 + Math.log10(level) / 3), seed });
  }
}
