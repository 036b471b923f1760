import { clampUnit, el } from "./dom.js";
import { onDrag } from "./drag.js";

export interface PadOptions {
  label: string;
  /** The frequency of each column. */
  frequencies: readonly number[];
  style: "bars" | "curve";
  /** A stroke has begun. */
  onstart(): void;
  /** Heights run from 0 to 1. */
  onchange(heights: number[]): void;
}

/** A row of values to draw with a pointer, or to step through with the arrow keys. */
export function drawingPad({ label, frequencies, style, onstart, onchange }: PadOptions): {
  element: HTMLElement;
  show(heights: number[]): void;
} {
  const count = frequencies.length;
  const canvas = el("canvas", { className: "pad", width: 1072, height: 300, tabIndex: 0, role: "application" });
  canvas.ariaLabel = `${label}. Left and right choose a frequency; up and down change its level.`;
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  const width = canvas.width / count;
  let heights: number[] = [];
  let cursor = 0;

  function draw(): void {
    pen.clearRect(0, 0, canvas.width, canvas.height);
    pen.fillStyle = pen.strokeStyle = getComputedStyle(document.body).getPropertyValue("--accent");
    pen.lineWidth = 4;
    pen.beginPath();
    heights.forEach((height, column) => {
      const top = 4 + (1 - height) * (canvas.height - 8);
      if (style === "curve") pen.lineTo((column + 0.5) * width, top);
      pen.globalAlpha = column === cursor && canvas.matches(":focus-visible") ? 1 : style === "bars" ? 0.7 : 0.14;
      pen.fillRect(column * width + 1, top, width - 2, canvas.height);
    });
    pen.globalAlpha = 1;
    pen.stroke();
  }

  function stroke(column: number, height: number): void {
    const from = heights[cursor];
    for (let at = Math.min(cursor, column); at <= Math.max(cursor, column); at++) {
      heights[at] = column === cursor ? height : from + ((height - from) * (at - cursor)) / (column - cursor);
    }
    cursor = column;
    draw();
    onchange(heights);
  }

  const columnAt = (x: number): number => Math.min(count - 1, Math.floor(x * count));
  onDrag(canvas, {
    start({ x }) {
      cursor = columnAt(x);
      onstart();
    },
    move: ({ x, y }) => stroke(columnAt(x), y),
  });
  canvas.onkeydown = (event): void => {
    const across = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const up = { ArrowDown: -0.05, ArrowUp: 0.05 }[event.key];
    if (across) cursor = Math.max(0, Math.min(count - 1, cursor + across));
    if (up && !event.repeat) onstart();
    if (up) stroke(cursor, clampUnit(heights[cursor] + up));
    if (across || up) event.preventDefault();
    draw();
  };
  canvas.onfocus = canvas.onblur = draw;

  const marks = [0, 0.25, 0.5, 0.75, 1].map((place) => {
    const hz = frequencies[Math.round(place * (count - 1))];
    return el("span", {}, hz < 1000 ? `${Math.round(hz)} Hz` : `${(hz / 1000).toFixed(1)} kHz`);
  });
  function show(values: number[]): void {
    heights = values.map(clampUnit);
    draw();
  }
  return { element: el("div", {}, canvas, el("div", { className: "axis" }, ...marks)), show };
}
