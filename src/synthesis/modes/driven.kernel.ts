import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import {
  AIM_IM,
  AIM_RE,
  GAIN_IM,
  GAIN_RE,
  GROUP_FLOATS,
  IMAGINARY,
  INPUT,
  LANES,
  OUTPUT,
  POLE_IM,
  POLE_RE,
  POWER,
  REAL,
  STEP_IM,
  STEP_RE,
  TICK,
  TRIM,
  WEIGHT,
} from "./driven.layout.js";

export interface DrivenKernels {
  /** Starts a tick: trims the states, zeroes the faintest, aims the gains and measures the power. */
  aim(groups: Floats, count: number, port: Floats): void;
  /** Plays samples `[from, to)` of the port's input through the modes, into its output. */
  drive(groups: Floats, count: number, port: Floats, from: number, to: number): void;
}

interface DrivenExports {
  aimModes(groups: number, count: number, port: number): void;
  driveModes(groups: number, count: number, port: number, from: number, to: number): void;
}

const FAINTEST_POWER: number = 1e-24;
/** A gain within this share of its aim has arrived. */
const ARRIVED: number = 1e-4;

function aim({ data: groups }: Floats, count: number, { data: port }: Floats): void {
  let total = 0;
  for (let group = 0; group < count * GROUP_FLOATS; group += GROUP_FLOATS) {
    for (let at = group; at < group + LANES; at++) {
      const power = groups[at + REAL] ** 2 + groups[at + IMAGINARY] ** 2;
      const trim = power > FAINTEST_POWER ? groups[at + TRIM] : 0;
      groups[at + REAL] *= trim;
      groups[at + IMAGINARY] *= trim;
      if (trim > 0) total += power * groups[at + WEIGHT] ** 2;
      for (let part = at; part <= at + LANES; part += LANES) {
        const rise = groups[part + AIM_RE] - groups[part + GAIN_RE];
        const isMoving =
          Math.abs(rise) > ARRIVED * (Math.abs(groups[at + AIM_RE]) + Math.abs(groups[at + AIM_IM])) + 1e-15;
        groups[part + STEP_RE] = isMoving ? rise / TICK : 0;
        if (!isMoving) groups[part + GAIN_RE] = groups[part + AIM_RE];
      }
    }
  }
  port[POWER] = total;
}

function drive({ data: groups }: Floats, count: number, { data: port }: Floats, from: number, to: number): void {
  port.fill(0, OUTPUT + from, OUTPUT + to);
  for (let group = 0; group < count * GROUP_FLOATS; group += GROUP_FLOATS) {
    for (let at = group; at < group + LANES; at++) {
      let re = groups[at + REAL];
      let im = groups[at + IMAGINARY];
      let gainRe = groups[at + GAIN_RE];
      let gainIm = groups[at + GAIN_IM];
      for (let i = from; i < to; i++) {
        const next = re * groups[at + POLE_RE] + port[INPUT + i] - im * groups[at + POLE_IM];
        im = re * groups[at + POLE_IM] + im * groups[at + POLE_RE];
        re = next;
        port[OUTPUT + i] += im * (gainRe += groups[at + STEP_RE]) + re * (gainIm += groups[at + STEP_IM]);
      }
      groups[at + REAL] = re;
      groups[at + IMAGINARY] = im;
      groups[at + GAIN_RE] = gainRe;
      groups[at + GAIN_IM] = gainIm;
    }
  }
}

export function drivenKernels(memory: Arena): DrivenKernels {
  return memory.kernels<DrivenKernels, DrivenExports>({ aim, drive }, ({ aimModes, driveModes }) => ({
    aim: (groups, count, port) => aimModes(groups.address, count, port.address),
    drive: (groups, count, port, from, to) => driveModes(groups.address, count, port.address, from, to),
  }));
}
