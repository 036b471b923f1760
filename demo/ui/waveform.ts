import { clampUnit, el } from "./dom.js";
import { onDrag } from "./drag.js";

const COLUMNS: number = 360;
const HEIGHT: number = 200;

export interface ScrubListener {
  /** `place` runs from 0 to 1. */
  hold(place: number): void;
  release(): void;
}

/** A picture of a sound, to scrub with a pointer or the arrow keys. */
export function waveform({ hold, release }: ScrubListener): {
  element: HTMLElement;
  show(samples: Float32Array): void;
} {
  const canvas = el("canvas", { width: 3 * COLUMNS, height: HEIGHT });
  const head = el("i");
  const element = el(
    "div",
    { className: "waveform", tabIndex: 0, role: "slider", "aria-label": "Waveform" },
    canvas,
    head,
  );
  let place = 0;

  function mark(to: number): void {
    place = clampUnit(to);
    head.style.left = `${100 * place}%`;
    element.ariaValueNow = `${Math.round(100 * place)}`;
  }

  function show(samples: Float32Array): void {
    const peaks = new Float32Array(COLUMNS);
    for (let i = 0; i < samples.length; i++) {
      const column = Math.floor((i * COLUMNS) / samples.length);
      peaks[column] = Math.max(peaks[column], Math.abs(samples[i]));
    }
    const tallest = Math.max(1e-6, ...peaks);
    const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
    pen.clearRect(0, 0, canvas.width, HEIGHT);
    pen.fillStyle = getComputedStyle(document.body).getPropertyValue("--accent");
    peaks.forEach((peak, column) => {
      const height = 2 + (0.9 * HEIGHT * peak) / tallest;
      pen.fillRect(3 * column, (HEIGHT - height) / 2, 2, height);
    });
    mark(0);
  }

  onDrag(element, { start: ({ x }) => mark(x), move: ({ x }) => scrub(x), end: release });
  function scrub(to: number): void {
    mark(to);
    hold(place);
  }
  element.onkeydown = (event): void => {
    const step = { ArrowLeft: -0.02, ArrowRight: 0.02 }[event.key];
    if (!step) return;
    event.preventDefault();
    scrub(place + step);
  };
  element.onkeyup = element.onblur = release;
  mark(0);
  return { element, show };
}
