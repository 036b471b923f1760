// A breaking object as a sequence of strikes: a crack, and then a train of bounces for each piece, as Warren and
// Verbrugge describe.
import { checkInteger } from "../../math/checks.js";
import { Random } from "../../math/random.js";
import { clamp } from "../../math/scalars.js";
import { packObject } from "../checks.js";
import { MATERIALS } from "../objects/materials.js";
import { octaves } from "../presets/drum-kit.js";
import { DEFAULT_HARDNESS, MIN_SIZE, type StrikeEvent } from "../protocol.js";

export const DEFAULT_PIECES: number = 32;
const MAX_PIECES: number = 64;
const CRACK_BURSTS: number = 14;
const CONTACTS_PER_PIECE: number = 4;
/** The time constant with which the fall loses its energy. */
const FALL_SECONDS: number = 0.22;
/** The whole object stops ringing as it breaks, and its pieces lie on the ground. */
const BREAK_DAMPING: number = 0.9;
const PIECE_DAMPING: number = 0.22;

export interface TimedStrike<Strike extends StrikeEvent = StrikeEvent> {
  /** In seconds. */
  delay: number;
  event: Strike;
}

export function checkPieces(pieces: unknown): number {
  return checkInteger("pieces", pieces, 1, MAX_PIECES);
}

/** A strike that is all residual, for the crack and the smallest splinters. It is glass, transposed to the material. */
function splinters({ material, velocity, size = 1, pan, place }: StrikeEvent): StrikeEvent {
  const residual = octaves(
    0.2,
    125,
    [0.25, 0.3, 0.45, 0.5, 0.6, 0.8, 1.2, 1],
    [0.2, 0.15, 0.15, 0.15, 0.18, 0.2, 0.22, 0.2],
  );
  return {
    type: "strike",
    material,
    ...packObject({ modes: [{ frequency: MATERIALS.glass.hz, gain: 0, decay: 1 }], residual }),
    hz: MATERIALS[material].hz / Math.sqrt(size),
    velocity,
    pan,
    ...(place && { place }),
    hardness: DEFAULT_HARDNESS,
    noise: 0,
  };
}

/** The strikes in order of time. Small pieces fly longest. */
export function shatter<Strike extends StrikeEvent>(
  whole: Strike,
  pieces: number,
  seed: number,
): TimedStrike<Strike>[] {
  const random = new Random(seed);
  const { velocity, size = 1, pan = 0, damping = 0, hardness = 0.9 } = whole;
  const strikes: TimedStrike<Strike>[] = [
    {
      delay: 0,
      event: { ...whole, hardness, velocity: 0.25 * velocity, damping: Math.max(damping, BREAK_DAMPING), noise: 2 },
    },
  ];
  const crack = splinters(whole) as Strike;
  // The crack continues as bursts at random intervals, which grow weaker.
  for (let burst = 0, delay = 0; burst < CRACK_BURSTS; burst++, delay += 0.022 * random.exponential() + 0.004) {
    const speed = burst === 0 ? 1 : random.between(0.2, 0.7) * Math.exp(-delay / FALL_SECONDS);
    const smaller = burst === 0 ? {} : { size: random.between(0.5, 0.9), damping: BREAK_DAMPING / 3, hardness: 0.85 };
    strikes.push({ delay, event: { ...crack, ...smaller, velocity: velocity * speed } });
  }
  // More pieces share the same energy.
  const share = Math.min(0.5, 2 / Math.sqrt(pieces));
  for (let piece = 0; piece < pieces; piece++) {
    const energy = 1 - 0.98 * random.uniform();
    const shard: Strike = {
      ...whole,
      choke: undefined,
      traits: undefined,
      // Whatever the body was, a piece of its wall is a plate.
      ...(whole.modes === undefined && { body: "plate", kind: undefined }),
      hardness,
      size: Math.max(MIN_SIZE, size * (0.13 + 0.3 * energy) * random.between(0.5, 1)),
      noise: 0.4,
      // Large pieces land flat, and small ones ring on their corners.
      damping: Math.max(damping, PIECE_DAMPING * (0.5 + 1.7 * energy)),
      pan: clamp(pan + random.between(-0.5, 0.5), -1, 1),
    };
    let delay = 0.004 - FALL_SECONDS * Math.log(energy);
    let speed = share * (0.25 + 0.75 * energy) * random.between(0.5, 1);
    let flight = random.between(0.02, 0.14);
    for (let contact = 0; contact < CONTACTS_PER_PIECE; contact++) {
      strikes.push({ delay, event: { ...shard, velocity: velocity * speed, position: random.uniform() } });
      // A jagged piece lands differently each time.
      const restitution = random.between(0.35, 0.75);
      delay += flight;
      flight *= restitution;
      speed *= restitution;
    }
  }
  return strikes.sort((a, b) => a.delay - b.delay);
}
