// The two sounds of Marelli, Aramaki, Kronland-Martinet and Verron, as band gains over time.
import { layoutCentres } from "tone-spectral/dsp";

export const RATE: number = 44100;

export interface PaperSound {
  title: string;
  frameInterval: number;
  /** The time of an attack worth looking at. */
  attackSeconds: number;
  gains(): Float32Array[];
}

const FRAME_SECONDS: number = 16 / RATE;
const CENTRES: Float64Array = layoutCentres("erb");

/** Hz, and decay per second. */
const GLASS_MODES: number[][] = [
  [1051, 4.948],
  [1849, 6.397],
  [3388, 10.78],
  [5339, 21.26],
  [7606, 47.49],
  [10163, 110.4],
];
const CRACKLE_SECONDS: number[] = [0.3, 0.52, 0.58, 0.95, 1.31, 1.36, 1.44, 1.8, 2.15, 2.22];

function bandAt(hz: number): number {
  return CENTRES.reduce(
    (best, centre, band) => (Math.abs(centre - hz) < Math.abs(CENTRES[best] - hz) ? band : best),
    0,
  );
}

function frames(seconds: number, fill: (row: Float32Array, time: number) => void): Float32Array[] {
  return Array.from({ length: Math.round(seconds / FRAME_SECONDS) }, (_, frame) => {
    const row = new Float32Array(CENTRES.length);
    fill(row, frame * FRAME_SECONDS);
    return row;
  });
}

function glass(): Float32Array[] {
  const modes = GLASS_MODES.map(([hz, decay]) => [bandAt(hz), decay]);
  return frames(1.2, (row, time) => {
    if (time >= 0.1) for (const [band, decay] of modes) row[band] = 8 * Math.exp(-decay * (time - 0.1));
  });
}

function fire(): Float32Array[] {
  const hiss = [5000, 7500].map(bandAt);
  return frames(2.5, (row, time) => {
    const age = Math.min(...CRACKLE_SECONDS.map((start) => (time < start ? Infinity : time - start)));
    if (age < 0.01) row.fill(3 * Math.exp(-age / 0.001), 12);
    const fade = Math.min(1, 20 * time, 20 * (2.5 - time));
    row[1] = row[2] = 3 * fade * (1 + 0.4 * Math.sin(19 * time) * Math.sin(5 * time));
    hiss.forEach((band, index) => (row[band] += 0.6 * fade * (1 + 0.6 * Math.sin((3 + index) * time))));
  });
}

export const PAPER_SOUNDS: PaperSound[] = [
  { title: "Blurred glass", frameInterval: FRAME_SECONDS, attackSeconds: 0.1, gains: glass },
  { title: "Fire", frameInterval: FRAME_SECONDS, attackSeconds: CRACKLE_SECONDS[0], gains: fire },
];
