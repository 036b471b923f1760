// The picture on the first screen.
import { CHIMES } from "../piece.js";
import { chance, drawFire, drawLand, drawRain, glow } from "./scenery.js";

export interface Camp {
  weather: number;
  energy: number;
  /** When each chime was last struck, in the animation's seconds. */
  struck: number[];
}

export function drawCamp(
  pen: CanvasRenderingContext2D,
  { weather, energy, struck }: Camp,
  seconds: number,
  now: number,
): void {
  const { width, height } = pen.canvas;
  drawLand(pen, width, height, weather);
  drawFire(
    pen,
    width * (width > 700 ? 0.68 : 0.74),
    height * 0.9,
    (70 + 130 * energy) * (1 - 0.5 * weather),
    -0.5 * weather,
    seconds,
  );
  drawRain(pen, weather, seconds);
  struck.forEach((time, chime) => {
    const ringing = Math.exp(-1.6 * (now - time));
    const [string, length] = [height * (0.05 + 0.05 * chance(chime + 1)), height * (0.13 - 0.008 * chime)];
    pen.setTransform(1, 0, 0, 1, (width * (chime + 0.5)) / CHIMES.length, 0);
    pen.rotate((0.02 + 0.1 * weather) * Math.sin(1.7 * seconds + chime) + 0.12 * ringing * Math.sin(8 * seconds));
    glow(pen, 0, string + length / 2, length, "127 224 212", 0.06 + 0.5 * ringing);
    pen.fillStyle = `rgb(190 245 238 / ${0.45 + 0.55 * ringing})`;
    pen.fillRect(-0.5, 0, 1, string);
    pen.fill(new Path2D(`M0 ${string}l8 ${0.75 * length}L0 ${string + length}l-8 ${-0.25 * length}z`));
  });
  pen.resetTransform();
}
