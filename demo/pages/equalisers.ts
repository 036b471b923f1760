// The two ways to shape any node's sound by drawing.
import type { NoiseBandSynth } from "tone-spectral";
import { card, el } from "../ui/dom.js";
import { drawingPad } from "../ui/drawing-pad.js";
import { ENVELOPE_HZ } from "./patch.js";
import type { Stage } from "./performers.js";

const BANDS: number = 134;
const MAX_GAIN: number = 4;
const [FLOOR_DB, CEILING_DB]: number[] = [-48, 12];

export interface Equalisers {
  open: HTMLElement[];
  folded: HTMLElement;
  /** Clears the node's tilt, shift and peaks, which are not part of the drawing. */
  show(node: NoiseBandSynth): void;
}

/** Whether a setting is one that the pads could have made. */
export function isDrawing(path: string, value: unknown): boolean {
  const isList = (length: number, min: number, max: number): boolean =>
    Array.isArray(value) &&
    value.length === length &&
    value.every((item) => typeof item === "number" && item >= min && item <= max);
  if (path === "gains") return isList(BANDS, 0, MAX_GAIN);
  return path === "drawn" && isList(ENVELOPE_HZ.length, FLOOR_DB, CEILING_DB);
}

export function equalisers(
  { patch, change }: Pick<Stage, "patch" | "change">,
  onstart: () => void,
  showsBands: boolean,
): Equalisers {
  const bands = drawingPad({
    label: "Band gains",
    style: "bars",
    frequencies: patch.inspect((node) => node.frequencies),
    onstart,
    onchange: (heights) =>
      change(
        "gains",
        heights.map((height) => +(MAX_GAIN * height * height).toFixed(2)),
      ),
  });
  const envelope = drawingPad({
    label: "Spectral envelope",
    style: "curve",
    frequencies: ENVELOPE_HZ,
    onstart,
    onchange: (heights) =>
      change(
        "drawn",
        heights.map((height) => Math.round(FLOOR_DB + height * (CEILING_DB - FLOOR_DB))),
      ),
  });
  const bandsCard = card(
    "Band gains",
    `gains, from 0 to ${MAX_GAIN} ×`,
    bands.element,
    el(
      "p",
      {},
      `A graphic equaliser with ${BANDS} narrow sliders, low to high. Draw across them to cut notches or pick out whistles. Half-way up leaves a band as it is.`,
    ),
  );
  const envelopeCard = card(
    "Spectral envelope",
    `spectrum.shapes, from ${FLOOR_DB} to +${CEILING_DB} dB`,
    envelope.element,
    el(
      "p",
      {},
      "A smooth curve for the overall colour, like the shape of a mouth. It acts on top of the bands, and once it has a shape, spectrum.shift slides it up or down.",
    ),
  );
  const folded = el(
    "details",
    { className: "fold" },
    el("summary", {}, showsBands ? "A second equaliser" : "Equalisers", el("small", {}, "draw to change the tone")),
    showsBands ? envelopeCard : el("div", { className: "pair" }, bandsCard, envelopeCard),
  );

  function show(node: NoiseBandSynth): void {
    // The square root leaves room to draw the quiet bands.
    bands.show(node.gains.map((gain) => Math.sqrt(gain / MAX_GAIN)));
    node.spectrum.set({ tilt: 0, shift: 0, peaks: [] });
    envelope.show(ENVELOPE_HZ.map((hz) => (node.spectrum.getGainAt(hz) - FLOOR_DB) / (CEILING_DB - FLOOR_DB)));
  }
  return { open: showsBands ? [bandsCard] : [], folded, show };
}
