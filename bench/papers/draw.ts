// Figures as SVG text, with spectrograms as PNG images inside it.
import { crc32, deflateSync } from "node:zlib";
import { Fourier } from "../../src/math/fourier.js";
import { clamp, lerp } from "../../src/math/scalars.js";
import { hann, sampleWindow } from "../../src/math/windows.js";
import { powerDb } from "../../test/support/meters.js";
import { RATE } from "./results.js";

const WIDTH = 800;
const MARGIN = { left: 48, right: 14, top: 26, bottom: 38 };
const COLOURS = ["#999", "#0b62b3", "#d1590f", "#1c8a4c", "#8b4bb0"];

interface Axis {
  label: string;
  from: number;
  to: number;
  step: number;
}

interface Panel {
  title: string;
  x: Axis;
  y: Axis;
  /** Points as [x, y], in rising x. The first line is grey, for a reference. */
  lines?: Record<string, number[][]>;
  /** Audio, drawn as a spectrogram with seconds across and kHz up. */
  samples?: Float32Array;
}

function png(width, height, pixels, palette) {
  const chunk = (type, data) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const header = Buffer.from([0, 0, width >> 8, width, 0, 0, height >> 8, height, 8, 3, 0, 0, 0]);
  const lines = Buffer.alloc((width + 1) * height);
  for (let y = 0; y < height; y++) lines.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", header),
    chunk("PLTE", Buffer.from(palette.flat())),
    chunk("IDAT", deflateSync(lines, { level: 9 })),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** Twelve shades over the top 60 dB. */
function spectrogram({ samples, x, y }: Panel, width, height) {
  const fourier = new Fourier(1024);
  const window = sampleWindow(hann, 512);
  const spectrum = fourier.createSpectrum();
  const levels = new Float32Array(width * height);
  for (let column = 0; column < width; column++) {
    fourier.forwardReal(spectrum, samples, Math.round(RATE * lerp(x.from, x.to, column / width)) - 256, window);
    for (let row = 0; row < height; row++) {
      const bin = Math.round((1000 * lerp(y.to, y.from, (row + 0.5) / height) * fourier.size) / RATE);
      levels[row * width + column] = powerDb(spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
    }
  }
  const top = levels.reduce((a, b) => Math.max(a, b));
  const palette = Array.from({ length: 12 }, (_, i) => [2.2, 1.3, 0.6].map((bend) => 255 * (1 - i / 12) ** bend));
  const pixels = Uint8Array.from(levels, (level) => clamp(12 + (level - top) / 5, 0, 11));
  return png(width, height, pixels, palette).toString("base64");
}

/** Keeps the ends of each pixel's range, which is all that can be seen. */
function path(points, toX, toY) {
  const columns = new Map();
  for (const [x, y] of points) {
    const column = Math.round(toX(x));
    if (!columns.has(column)) columns.set(column, []);
    columns.get(column).push(Math.round(2 * toY(y)) / 2);
  }
  let [text, lastX, lastY] = ["", 0, 0];
  for (const [x, heights] of columns) {
    const ends = new Set([Math.min(...heights), Math.max(...heights)]);
    for (const y of new Set(heights.filter((height) => ends.has(height)))) {
      text += `${text ? " " : "m"}${x - lastX} ${y - lastY}`;
      [lastX, lastY] = [x, y];
    }
  }
  return text.replaceAll(" -", "-");
}

function drawPanel(panel: Panel, width, height) {
  const { title, x, y, lines = {} } = panel;
  const toX = (value) => (width * (value - x.from)) / (x.to - x.from);
  const toY = (value) => clamp((height * (y.to - value)) / (y.to - y.from), 0, height);
  const text = (atX, atY, words, more = "") =>
    `<text x="${Math.round(atX)}" y="${Math.round(atY)}"${more}>${words}</text>`;
  const ticks = ({ from, to, step }) => {
    const first = Math.ceil(from / step - 1e-9);
    const count = Math.floor(to / step + 1e-9) - first + 1;
    return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(8)));
  };
  const grid = [
    ...ticks(x).map((value) => `M${Math.round(toX(value))} 0v${height}`),
    ...ticks(y).map((value) => `M0 ${Math.round(toY(value))}h${width}`),
  ];
  const names = Object.keys(lines);
  const legend = names.map((name, i) => `<tspan dx="10" fill="${i ? COLOURS[i] : "#777"}">${name}</tspan>`);
  const visible = (name) => lines[name].filter(([at]) => at >= x.from && at <= x.to);
  return [
    `<path d="${grid.join("")}" stroke="#eee"/>`,
    panel.samples
      ? `<image width="${width}" height="${height}" href="data:image/png;base64,${spectrogram(panel, width, height)}"/>`
      : "",
    ...names.map((name, i) => `<path d="${path(visible(name), toX, toY)}" fill="none" stroke="${COLOURS[i]}"/>`),
    `<rect width="${width}" height="${height}" fill="none" stroke="#bbb"/>`,
    text(0, -8, title, ' text-anchor="start" font-weight="bold"'),
    text(width, -8, legend.join(""), ' text-anchor="end"'),
    ...ticks(x).map((value) => text(toX(value), height + 14, value)),
    ...ticks(y).map((value) => text(-4, toY(value) + 4, value, ' text-anchor="end"')),
    text(width / 2, height + 29, x.label),
    text(-height / 2, -35, y.label, ' transform="rotate(-90)"'),
  ].join("");
}

export function figure(panels: Panel[], { columns = 1, height = 130 } = {}) {
  const cell = { width: Math.floor(WIDTH / columns), height: height + MARGIN.top + MARGIN.bottom };
  const total = cell.height * Math.ceil(panels.length / columns);
  const groups = panels.map((panel, i) => {
    const [x, y] = [cell.width * (i % columns) + MARGIN.left, cell.height * Math.floor(i / columns) + MARGIN.top];
    return `<g transform="translate(${x} ${y})">${drawPanel(panel, cell.width - MARGIN.left - MARGIN.right, height)}</g>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${total}" viewBox="0 0 ${WIDTH} ${total}" ` +
      `font-family="sans-serif" font-size="11" text-anchor="middle" fill="#222" stroke-linejoin="round">`,
    `<rect width="${WIDTH}" height="${total}" fill="#fff"/>`,
    ...groups,
    "</svg>\n",
  ].join("\n");
}
