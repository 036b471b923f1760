// The walk's map and its walker, in metres. North is -z, as it is for a listener who has not turned.
import { clampUnit } from "../ui/dom.js";

export interface Spot {
  x: number;
  z: number;
}

export interface Circle extends Spot {
  radius: number;
}

export const MAP: { width: number; depth: number } = { width: 48, depth: 30 };
export const RIVER: Spot[] = [
  { x: -9, z: -60 },
  { x: -12, z: -15 },
  { x: -13, z: 0 },
  { x: -10, z: 7 },
  { x: -3, z: 11 },
  { x: 24, z: 12.5 },
  { x: 70, z: 10 },
];
export const RIVER_WIDTH: number = 3;
export const FIRE: Circle = { x: 1, z: -2, radius: 0.6 };
export const HUT: Circle = { x: 12, z: -2, radius: 3.2 };
export const DOOR: Circle = { x: HUT.x - HUT.radius, z: HUT.z, radius: 0.9 };
export const TREES: Circle = { x: -1, z: -12, radius: 3.5 };
export const POND: Circle = { x: -20, z: 8, radius: 2.5 };
/** Gravel lies round the fire, and up to the door. */
export const CLEARING: Circle = { x: 4, z: -2, radius: 5.5 };

const WALKING_SPEED: number = 1.6;
const RUNNING_SPEED: number = 4;
/** A walker who is sent further than this runs there. */
const RUNNING_DISTANCE: number = 6;
const RADIANS_PER_SECOND: number = 3;
/** This far past the door, all of the outside is heard through the wall. */
const SHELTER_DEPTH: number = 2;

const distance = (a: Spot, b: Spot): number => Math.hypot(a.x - b.x, a.z - b.z);
const isIn = (spot: Spot, circle: Circle): boolean => distance(spot, circle) < circle.radius;
/** Clockwise from north. */
const bearing = (from: Spot, to: Spot): number => Math.atan2(to.x - from.x, from.z - to.z);
const shortestTurn = (angle: number): number => Math.atan2(Math.sin(angle), Math.cos(angle));
const limit = (value: number, most: number): number => Math.max(-most, Math.min(most, value));

function stepFrom({ x, z }: Spot, heading: number, metres: number): Spot {
  return { x: x + metres * Math.sin(heading), z: z - metres * Math.cos(heading) };
}

function distanceToRiver(spot: Spot): number {
  const toStretches = RIVER.slice(1).map((to, index) => {
    const from = RIVER[index];
    const [dx, dz] = [to.x - from.x, to.z - from.z];
    const share = clampUnit(((spot.x - from.x) * dx + (spot.z - from.z) * dz) / (dx * dx + dz * dz));
    return distance(spot, { x: from.x + share * dx, z: from.z + share * dz });
  });
  return Math.min(...toStretches);
}

export class Walker {
  spot: Spot = { x: -3, z: 3 };
  /** Radians clockwise from north. */
  heading: number = 0;
  /** In metres a second. */
  speed: number = 0;
  /** Where the pointer has sent the walker. */
  goal: Spot | undefined;

  /** From 0 outside the hut and in its doorway, to 1 well inside. */
  get shelter(): number {
    return isIn(this.spot, HUT) ? clampUnit((distance(this.spot, DOOR) - DOOR.radius) / SHELTER_DEPTH) : 0;
  }

  get ground(): "wood" | "water" | "gravel" | "grass" {
    if (isIn(this.spot, HUT)) return "wood";
    if (isIn(this.spot, POND) || distanceToRiver(this.spot) < RIVER_WIDTH / 2) return "water";
    return isIn(this.spot, CLEARING) ? "gravel" : "grass";
  }

  /** `ahead` and `turn` come from the keys, and are -1, 0 or 1. They take over from a goal. */
  advance(seconds: number, ahead: number, turn: number, runs: boolean): void {
    if (ahead !== 0 || turn !== 0 || (this.goal && distance(this.spot, this.goal) < 0.4)) this.goal = undefined;
    let velocity = ahead * (runs ? RUNNING_SPEED : WALKING_SPEED);
    if (this.goal) {
      const away = shortestTurn(bearing(this.spot, this.waypointTo(this.goal)) - this.heading);
      const pace = distance(this.spot, this.goal) > RUNNING_DISTANCE ? RUNNING_SPEED : WALKING_SPEED;
      turn = limit(4 * away, 1);
      // Slowing for a sharp turn keeps the walker from circling a near goal.
      velocity = pace * Math.max(0, Math.cos(away));
    }
    this.heading += turn * RADIANS_PER_SECOND * seconds;
    const { x, z } = this.stepPastWall(velocity * seconds);
    const next = { x: limit(x, MAP.width / 2), z: limit(z, MAP.depth / 2) };
    this.speed = seconds > 0 ? distance(this.spot, next) / seconds : 0;
    this.spot = next;
  }

  /** A goal on the other side of the hut's wall is reached through the door. */
  private waypointTo(goal: Spot): Spot {
    if (isIn(goal, HUT) === isIn(this.spot, HUT)) return goal;
    if (!isIn(this.spot, DOOR)) return DOOR;
    return { x: DOOR.x + (isIn(goal, HUT) ? 1 : -1), z: DOOR.z };
  }

  /** A step that would cross the hut's wall goes along it. */
  private stepPastWall(metres: number): Spot {
    const { spot } = this;
    const next = stepFrom(spot, this.heading, metres);
    if (isIn(next, HUT) === isIn(spot, HUT) || isIn(next, DOOR)) return next;
    const side = Math.sign(shortestTurn(bearing(HUT, next) - bearing(HUT, spot))) || 1;
    return stepFrom(HUT, bearing(HUT, spot) + (side * Math.abs(metres)) / HUT.radius, distance(HUT, spot));
  }
}
