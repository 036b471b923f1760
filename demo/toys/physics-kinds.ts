// The things that can be dropped, as data.
import type { ImpactMaterial } from "tone-spectral";

export interface Kind {
  name: string;
  material: ImpactMaterial;
  /** The nodes' `size`. */
  size: number;
  colour: string;
  /** In metres: a ball's radius, or half a box's width. */
  radius: number;
  /** Only a box has one. */
  halfHeight?: number;
  density: number;
  friction: number;
  restitution: number;
  /** The speed of impact, in m/s, that breaks it. */
  breaksAt?: number;
}

export const KINDS: Kind[] = [
  {
    name: "wooden ball",
    material: "wood",
    size: 1.2,
    colour: "#d9a066",
    radius: 0.18,
    density: 0.7,
    friction: 0.6,
    restitution: 0.4,
  },
  {
    name: "crate",
    material: "wood",
    size: 2.6,
    colour: "#a9743f",
    radius: 0.27,
    halfHeight: 0.19,
    density: 0.6,
    friction: 0.1,
    restitution: 0.1,
  },
  {
    name: "bottle",
    material: "glass",
    size: 1,
    colour: "#7fe0d4",
    radius: 0.09,
    halfHeight: 0.23,
    density: 1,
    friction: 0.15,
    restitution: 0.2,
    breaksAt: 5,
  },
  {
    name: "steel ball",
    material: "metal",
    size: 0.7,
    colour: "#c9d6e8",
    radius: 0.13,
    density: 5,
    friction: 0.4,
    restitution: 0.5,
  },
  {
    name: "tile",
    material: "ceramic",
    size: 1,
    colour: "#ff8fa8",
    radius: 0.25,
    halfHeight: 0.05,
    density: 2,
    friction: 0.1,
    restitution: 0.15,
    breaksAt: 5.5,
  },
  {
    name: "boulder",
    material: "stone",
    size: 4,
    colour: "#8d8798",
    radius: 0.28,
    density: 2.5,
    friction: 0.8,
    restitution: 0.1,
  },
  {
    name: "rubber ball",
    material: "rubber",
    size: 0.7,
    colour: "#b9e36b",
    radius: 0.15,
    density: 1,
    friction: 0.9,
    restitution: 0.82,
  },
];
