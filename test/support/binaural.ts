// Measurements between the two ears, by octaves. They run in Node and in browsers.
import { Fourier } from "../../src/math/fourier.js";
import { hann, sampleWindow } from "../../src/math/windows.js";
import { meanSquare, powerDb } from "./meters.js";

export const OCTAVES = [125, 250, 500, 1000, 2000, 4000];

/**
 * The largest interaural correlation within 1 ms at each of `OCTAVES`, for a source ahead that is so many degrees wide.
 * They were computed from Gardner and Martin's measurements of a KEMAR dummy head.
 */
export const DUMMY_HEAD = {
  0: [1, 1, 1, 1, 1, 1],
  10: [1, 0.99, 0.98, 0.96, 0.86, 0.66],
  30: [0.99, 0.97, 0.89, 0.8, 0.37, 0.05],
  60: [0.97, 0.9, 0.66, 0.42, 0.11, 0.03],
  120: [0.9, 0.7, 0.17, 0.08, 0.08, 0.02],
  around: [0.84, 0.52, 0.15, 0.16, 0.06, 0.02],
  side: [0.97, 0.89, 0.65, 0.26, 0.12, 0.1],
};

/** A place that fills one of the angles of `DUMMY_HEAD`. */
export function placeOfWidth(width) {
  if (width === "around") return width;
  if (width === "side")
    return {
      along: [
        [2, 0, -2000],
        [2, 0, 2000],
      ],
    };
  return { at: [0, 0, -4], radius: 4 * Math.sin((width * Math.PI) / 360) };
}

/** A point at an angle in degrees, clockwise from ahead. */
export const pointAt = (degrees, metres = 1) => [
  metres * Math.sin((degrees * Math.PI) / 180),
  0,
  -metres * Math.cos((degrees * Math.PI) / 180),
];

export const stereoDb = ({ left, right }, start = 0, end = left.length) =>
  powerDb((meanSquare(left, start, end) + meanSquare(right, start, end)) / 2);

/** How far the right channel is above the left. */
export const balanceDb = ({ left, right }, start = 0, end = left.length) =>
  powerDb(meanSquare(right, start, end) / meanSquare(left, start, end));

/**
 * Returns a meter for a band. It gives the level, the right ear's lead in dB and in ms, and the correlation at that lead.
 * The lead in time is looked for within `reachMs` of `nearMs`.
 */
export function earMeter({ left, right }, sampleRate, size = 4096) {
  const fourier = new Fourier(size);
  const window = sampleWindow(hann, size).map(Math.sqrt);
  const [l, r] = [fourier.createSpectrum(), fourier.createSpectrum()];
  const sums = Array.from({ length: size / 2 }, () => [0, 0, 0, 0]);
  for (let start = -size / 2; start < left.length; start += size / 2) {
    fourier.forwardReal(l, left, start, window);
    fourier.forwardReal(r, right, start, window);
    sums.forEach((sum, bin) => {
      const [lRe, lIm, rRe, rIm] = [l[2 * bin], l[2 * bin + 1], r[2 * bin], r[2 * bin + 1]];
      sum[0] += lRe * lRe + lIm * lIm;
      sum[1] += rRe * rRe + rIm * rIm;
      sum[2] += lRe * rRe + lIm * rIm;
      sum[3] += lIm * rRe - lRe * rIm;
    });
  }
  return (centreHz, { octaves = 1, nearMs = 0, reachMs = 1 } = {}) => {
    const band = sums
      .map((sum, bin) => [...sum, (bin * sampleRate) / size])
      .filter((bin) => Math.abs(Math.log2(bin[4] / centreHz)) <= octaves / 2);
    const [leftPower, rightPower] = [0, 1].map((ear) => band.reduce((total, bin) => total + bin[ear], 0));
    let best = { correlation: -Infinity, leadMs: 0 };
    for (let leadMs = nearMs - reachMs; leadMs <= nearMs + reachMs; leadMs += 0.01) {
      let sum = 0;
      for (const [, , re, im, hz] of band) {
        const angle = (2 * Math.PI * hz * leadMs) / 1000;
        sum += re * Math.cos(angle) - im * Math.sin(angle);
      }
      const correlation = sum / Math.sqrt(leftPower * rightPower);
      if (correlation > best.correlation) best = { correlation, leadMs };
    }
    return { ...best, db: powerDb(leftPower + rightPower), leadDb: powerDb(rightPower / leftPower) };
  };
}
