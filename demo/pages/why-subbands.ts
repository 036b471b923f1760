import FFT from "fft.js";
import * as Tone from "tone";
import { type RenderBandsOptions, renderBands } from "tone-spectral/dsp";
import { output } from "../audio/output.js";
import { button, card, el, heading } from "../ui/dom.js";
import { spectrogramView } from "../ui/spectrogram.js";
import type { Page } from "./page.js";
import { PAPER_SOUNDS, type PaperSound, RATE } from "./paper-sounds.js";

const METHODS: [title: string, verdict: string, options: Partial<RenderBandsOptions>][] = [
  ["128-point IFFT", "sharp, but smeared in pitch", { method: "ifft", fftSize: 128 }],
  ["1024-point IFFT", "narrow, but smeared in time", { method: "ifft", fftSize: 1024 }],
  ["Subbands", "sharp and narrow", { method: "subband" }],
];
const COLUMNS: number = 300;
const FRAME: number = 1024;

function spectrogramOf(samples: Float32Array): HTMLElement {
  const view = spectrogramView(COLUMNS, -92);
  const fft = new FFT(FRAME);
  const spectrum: number[] = fft.createComplexArray();
  for (let column = 0; column < COLUMNS; column++) {
    const start = Math.round((column * samples.length) / COLUMNS) - FRAME / 2;
    fft.realTransform(
      spectrum,
      Array.from({ length: FRAME }, (_, i) => (samples[start + i] ?? 0) * Math.sin((Math.PI * i) / FRAME) ** 2),
    );
    const levels = Float32Array.from(
      { length: FRAME / 2 },
      (_, bin) => 20 * Math.log10((Math.hypot(spectrum[2 * bin], spectrum[2 * bin + 1]) * 4) / FRAME),
    );
    view.paint(column, levels, RATE / 2);
  }
  return view.element;
}

/** The 30 ms about an attack, with a line where it was asked for. */
function attackOf(samples: Float32Array, seconds: number): HTMLElement {
  const canvas = el("canvas", {
    className: "attack",
    width: 660,
    height: 170,
    role: "img",
    "aria-label": "Waveform of the attack",
  });
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  const excerpt = samples.subarray(Math.round(seconds * RATE) - canvas.width).subarray(0, 2 * canvas.width);
  const peak = Math.max(...excerpt.map(Math.abs));
  pen.fillStyle = "#ffffff55";
  pen.fillRect(canvas.width / 2, 0, 2, canvas.height);
  pen.strokeStyle = "#ffd166";
  pen.lineWidth = 1.5;
  excerpt.forEach((sample, i) => pen.lineTo(i / 2, (canvas.height / 2) * (1 - (0.95 * sample) / peak)));
  pen.stroke();
  return canvas;
}

function mount(root: HTMLElement, signal: AbortSignal): () => void {
  let player: Tone.Player | undefined;
  const stop = (): void => void player?.dispose();

  async function play(samples: Float32Array): Promise<void> {
    await Tone.start();
    if (signal.aborted) return;
    stop();
    const buffer = Tone.getContext().createBuffer(1, samples.length, RATE);
    buffer.getChannelData(0).set(samples);
    player = new Tone.Player(buffer).connect(output()).start();
  }

  async function fill(row: HTMLElement, { title, gains, frameInterval, attackSeconds }: PaperSound): Promise<void> {
    const matrix = gains();
    for (const [name, verdict, options] of METHODS) {
      // One render at a time, so that the page keeps answering.
      await new Promise((resolve) => setTimeout(resolve));
      if (signal.aborted) return;
      const samples = renderBands({ gains: matrix, frameInterval, sampleRate: RATE, ...options });
      const listen = button("Play", () => play(samples), "primary");
      listen.ariaLabel = `Play ${title} by ${name}`;
      row.append(card(name, verdict, spectrogramOf(samples), attackOf(samples, attackSeconds), listen));
    }
  }

  const explanation =
    "An inverse FFT must choose between sharp attacks and narrow bands. The subband method has both. Each row plays the same band gains; under each spectrogram are the 30 ms about one attack.";
  root.append(heading("renderBands", "Why subbands", explanation));
  for (const sound of PAPER_SOUNDS) {
    const row = el("div", { className: "trio" });
    root.append(el("h2", { className: "sound" }, sound.title), row);
    void fill(row, sound);
  }
  return stop;
}

export const whySubbands: Page = { id: "why", title: "Why subbands", accent: "#ffd166", manual: "methods", mount };
