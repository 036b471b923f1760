// The frequency ratios and mode shapes of ideal bodies: bar, plate, membrane, bell and bowl.
import { Random } from "../../math/random.js";
import { DEFAULT_POSITION, type ImpactBody } from "../protocol.js";

export interface BodyMode {
  /** The frequency as a multiple of the lowest mode's. */
  readonly ratio: number;
  /** How strongly a strike excites the mode, with its sign. Positions run across the body, from 0 to 1. */
  shape(position: number): number;
  /** Only on the weaker mode of a doublet, which shares the other's shape: its relative amplitude. */
  doubletGain?(position: number): number;
}

export type Bodies = Record<Exclude<ImpactBody, "string"> | "secondary", BodyMode[]>;

/** An exciter has a width, so a mode that is excited at a node keeps this much gain. */
const NODE_FLOOR: number = 0.03;

export function withNodeFloor(shape: number): number {
  return shape < 0 ? Math.min(shape, -NODE_FLOOR) : Math.max(shape, NODE_FLOOR);
}

/** A stand-in for an unknown mode shape. It is 1 at the default position, and each `order` adds a node. */
export function genericShape(order: number, position: number): number {
  return Math.cos(Math.PI * order * (position - DEFAULT_POSITION));
}

/** An Euler-Bernoulli beam with free ends. */
function bar(): BodyMode[] {
  const wavenumbers = Array.from({ length: 12 }, (_, n) => [4.73004, 7.8532][n] ?? (n + 1.5) * Math.PI);
  const bending = wavenumbers.map((k, n) => ({
    ratio: (k / wavenumbers[0]) ** 2,
    shape: (x: number): number =>
      Math.cos(k * x + Math.PI / 4) + Math.SQRT1_2 * (Math.exp(-k * x) + (-1) ** n * Math.exp(k * (x - 1))),
  }));
  // A real strike is off the axis, so it also excites weak torsional modes.
  const torsional = [1, 2, 3, 4, 5].map((n) => ({
    ratio: 3.58 * n * (1 + 0.012 * n),
    shape: (x: number): number => 0.2 * Math.cos(Math.PI * n * x),
  }));
  return [...bending, ...torsional];
}

/** A simply supported rectangular plate, struck along a diagonal that stops short of its fixed edges. */
function plate(): BodyMode[] {
  const aspectSquared = 1.71;
  const modes = Array.from({ length: 16 * 12 }, (_, index) => {
    const [m, n] = [1 + (index % 16), 1 + Math.floor(index / 16)];
    return {
      ratio: (m * m + aspectSquared * n * n) / (1 + aspectSquared),
      shape: (x: number): number =>
        (Math.sin(Math.PI * m * (0.06 + 0.88 * x)) * Math.sin(Math.PI * n * (0.14 + 0.72 * x - 0.2 * (1 - 2 * x)))) /
        (m * n) ** 0.3,
    };
  });
  // The modes lie ever closer in pitch as they rise, so the upper ones are thinned out.
  let reached = 0;
  return modes
    .sort((a, b) => a.ratio - b.ratio)
    .filter(({ ratio }) => {
      const isKept = ratio < 16 || (ratio < 100 && ratio > 1.06 * reached);
      if (isKept) reached = ratio;
      return isKept;
    });
}

/** Asymmetry splits a shell's modes into doublets, which beat. Only the strong modes are split here. */
function shell(ratios: number[], gains: number[]): BodyMode[] {
  return ratios.flatMap((ratio, order) => {
    const gain = (order % 2 ? -1 : 1) * gains[order];
    const split = 1 + (0.0016 + 0.0007 * (order % 3)) / Math.sqrt(ratio);
    const shape = (x: number): number => gain * genericShape(order, x);
    if (gains[order] < 0.6) return [{ ratio, shape }];
    // The second mode stays the weaker, so that the first sets the pitch and the beats never reach silence.
    const doubletGain = (x: number): number => (order === 0 ? 0.4 : 1) * (0.1 + 0.4 * Math.sin((order + 2) * x) ** 2);
    return [
      { ratio, shape },
      { ratio: ratio * split, shape, doubletGain },
    ];
  });
}

/** Bessel's integral by the midpoint rule, which is good to 1e-6 for the arguments below. */
function besselJ(order: number, x: number): number {
  let sum = 0;
  for (let angle = Math.PI / 40; angle < Math.PI; angle += Math.PI / 20)
    sum += Math.cos(order * angle - x * Math.sin(angle));
  return sum / 20;
}

/** An ideal drum head, struck along a diameter. */
function membrane(): BodyMode[] {
  // Zeros of the Bessel functions, by order.
  const zeros = [
    [2.40483, 5.52008, 8.65373, 11.79153, 14.93092],
    [3.83171, 7.01559, 10.17347, 13.32369],
    [5.13562, 8.41724, 11.61984, 14.79595],
    [6.38016, 9.76102, 13.0152],
    [7.58834, 11.06471, 14.37254],
    [8.77148, 12.3386],
    [9.93611, 13.58929],
  ];
  return zeros.flatMap((row, order) =>
    row.map((zero) => ({
      ratio: zero / zeros[0][0],
      shape: (x: number): number => (order === 0 ? 1 : 2) * besselJ(order, zero * 0.9 * (2 * x - 1)),
    })),
  );
}

/** Irregularly spaced modes, which stand for the mode families that the ideal bodies lack. */
function secondary(): BodyMode[] {
  const random = new Random(1);
  return Array.from({ length: 64 }, (_, i) => {
    const gain = random.between(0.3, 1) * (random.uniform() < 0.5 ? -1 : 1);
    const ratio = (1 + 0.11 * (i + random.between(0.1, 0.9))) ** 1.6;
    return { ratio, shape: (x: number): number => gain * genericShape(2 * Math.sqrt(ratio), x) };
  });
}

/** Every body's modes, from the lowest up. A string's depend on its pitch, so it is not among them. */
export function createBodies(): Bodies {
  const bodies = {
    secondary: secondary(),
    bar: bar(),
    plate: plate(),
    membrane: membrane(),
    // A tuned bell: hum, prime, tierce, quint, nominal and the partials above.
    bell: shell(
      [1, 2, 2.4, 3, 4, 5.03, 5.33, 6.02, 8.31, 10.87, 13.6, 16.4, 19.4, 22.5],
      [1, 0.8, 0.6, 0.2, 0.9, 0.25, 0.2, 0.6, 0.5, 0.4, 0.35, 0.3, 0.25, 0.2],
    ),
    // The rim modes of a wine glass, with weaker ones between that bend its wall from top to bottom.
    bowl: shell(
      [1, 2.32, 3.31, 4.25, 5.56, 6.63, 7.9, 9.38, 12.5, 16, 19.9, 24.1],
      [1, 0.7, 0.1, 0.65, 0.15, 0.6, 0.2, 0.55, 0.5, 0.45, 0.4, 0.35],
    ),
  };
  for (const modes of Object.values(bodies)) modes.sort((a, b) => a.ratio - b.ratio);
  return bodies;
}
