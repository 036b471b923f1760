// Runs a bank of complex one-pole resonators on one input, with output gains that ramp linearly over a control block.
import { CONTROL_BLOCK_SAMPLES } from "../../engine/control-block.js";
import type { Arena } from "../../wasm/arena.js";
import type { Floats } from "../../wasm/heap.js";
import * as Layout from "./driven.layout.js";

export interface DrivenKernels {
  /** Trims the states, zeroes the faintest, sets the gain ramps and measures the power. */
  startBlock(groups: Floats, count: number, io: Floats): void;
  /** Filters samples `[from, to)` of the input into the output. */
  drive(groups: Floats, count: number, io: Floats, from: number, to: number): void;
}

interface DrivenExports {
  startModeBlock(groups: number, count: number, io: number): void;
  driveModes(groups: number, count: number, io: number, from: number, to: number): void;
}

const FAINTEST_POWER: number = 1e-24;
/** A gain within this share of its target is set to the target. */
const TARGET_TOLERANCE: number = 1e-4;

function startBlock({ data: groups }: Floats, count: number, { data: io }: Floats): void {
  let total = 0;
  for (let group = 0; group < count * Layout.GROUP_FLOATS; group += Layout.GROUP_FLOATS) {
    for (let at = group; at < group + Layout.LANES; at++) {
      const power = groups[at + Layout.REAL] ** 2 + groups[at + Layout.IMAGINARY] ** 2;
      const trim = power > FAINTEST_POWER ? groups[at + Layout.TRIM] : 0;
      groups[at + Layout.REAL] *= trim;
      groups[at + Layout.IMAGINARY] *= trim;
      if (trim > 0) total += power * groups[at + Layout.WEIGHT] ** 2;
      for (let part = at; part <= at + Layout.LANES; part += Layout.LANES) {
        const rise = groups[part + Layout.TARGET_RE] - groups[part + Layout.GAIN_RE];
        const isMoving =
          Math.abs(rise) >
          TARGET_TOLERANCE * (Math.abs(groups[at + Layout.TARGET_RE]) + Math.abs(groups[at + Layout.TARGET_IM])) +
            1e-15;
        groups[part + Layout.STEP_RE] = isMoving ? rise / CONTROL_BLOCK_SAMPLES : 0;
        if (!isMoving) groups[part + Layout.GAIN_RE] = groups[part + Layout.TARGET_RE];
      }
    }
  }
  io[Layout.POWER] = total;
}

function drive({ data: groups }: Floats, count: number, { data: io }: Floats, from: number, to: number): void {
  io.fill(0, Layout.OUTPUT + from, Layout.OUTPUT + to);
  for (let group = 0; group < count * Layout.GROUP_FLOATS; group += Layout.GROUP_FLOATS) {
    for (let at = group; at < group + Layout.LANES; at++) {
      let re = groups[at + Layout.REAL];
      let im = groups[at + Layout.IMAGINARY];
      let gainRe = groups[at + Layout.GAIN_RE];
      let gainIm = groups[at + Layout.GAIN_IM];
      for (let i = from; i < to; i++) {
        const next = re * groups[at + Layout.POLE_RE] + io[Layout.INPUT + i] - im * groups[at + Layout.POLE_IM];
        im = re * groups[at + Layout.POLE_IM] + im * groups[at + Layout.POLE_RE];
        re = next;
        io[Layout.OUTPUT + i] +=
          im * (gainRe += groups[at + Layout.STEP_RE]) + re * (gainIm += groups[at + Layout.STEP_IM]);
      }
      groups[at + Layout.REAL] = re;
      groups[at + Layout.IMAGINARY] = im;
      groups[at + Layout.GAIN_RE] = gainRe;
      groups[at + Layout.GAIN_IM] = gainIm;
    }
  }
}

export function drivenKernels(memory: Arena): DrivenKernels {
  return memory.kernels<DrivenKernels, DrivenExports>({ startBlock, drive }, ({ startModeBlock, driveModes }) => ({
    startBlock: (groups, count, io) => startModeBlock(groups.address, count, io.address),
    drive: (groups, count, io, from, to) => driveModes(groups.address, count, io.address, from, to),
  }));
}
