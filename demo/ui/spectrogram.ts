import { analyser } from "../audio/output.js";
import { animate, clampUnit, el } from "./dom.js";

const LOWEST_HZ: number = 40;
const HIGHEST_HZ: number = 20000;
const ROWS: number = 280;

/** The frequency at a place on the logarithmic axis, which runs from 0 to 1. */
export function hzAt(place: number): number {
  return LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** place;
}

/** A picture of `columns` spectra, with its frequency axis. `paint` takes dB for each bin from 0 Hz to `nyquistHz`. */
export function spectrogramView(
  columns: number,
  floorDb: number,
): {
  element: HTMLElement;
  pen: CanvasRenderingContext2D;
  paint(column: number, levels: Float32Array, nyquistHz: number): void;
} {
  const canvas = el("canvas", { width: columns, height: ROWS, role: "img", "aria-label": "Spectrogram" });
  const marks = [100, 1000, 10000].map((hz) => {
    const mark = el("span", {}, hz < 1000 ? `${hz} Hz` : `${hz / 1000} kHz`);
    mark.style.bottom = `${(100 * Math.log(hz / LOWEST_HZ)) / Math.log(HIGHEST_HZ / LOWEST_HZ)}%`;
    return mark;
  });
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  const strip = pen.createImageData(1, ROWS);
  function paint(column: number, levels: Float32Array, nyquistHz: number): void {
    const binAt = (row: number): number => Math.round((hzAt(row / ROWS) / nyquistHz) * levels.length);
    for (let row = 0; row < ROWS; row++) {
      let db = -Infinity;
      for (let bin = binAt(row); bin <= binAt(row + 0.9) && bin < levels.length; bin++) db = Math.max(db, levels[bin]);
      const heat = clampUnit((db - floorDb) / 70);
      strip.data.set(
        [20 + 400 * heat ** 1.5, 18 + 240 * heat ** 2.6, 26 + 170 * heat * (1 - heat) + 190 * heat ** 6, 255],
        4 * (ROWS - 1 - row),
      );
    }
    pen.putImageData(strip, column, 0);
  }
  return { element: el("div", { className: "spectrogram" }, canvas, ...marks), pen, paint };
}

/** What is playing, scrolling from right to left. */
export function liveSpectrogram(): HTMLElement {
  const columns = 420;
  const { element, pen, paint } = spectrogramView(columns, -108);
  const levels = new Float32Array(2048);
  let painted = 0;
  animate(element, (seconds) => {
    const meter = analyser();
    const due = Math.min(12, Math.floor(60 * seconds) - painted);
    if (!meter || due === 0) return;
    painted = Math.floor(60 * seconds);
    meter.getFloatFrequencyData(levels);
    pen.drawImage(pen.canvas, -due, 0);
    for (let column = columns - due; column < columns; column++) paint(column, levels, meter.context.sampleRate / 2);
  });
  return element;
}
