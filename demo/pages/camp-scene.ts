// The picture on the first screen.
import { CHIMES } from "../piece.js";

export interface Camp {
  weather: number;
  energy: number;
  /** When each chime was last struck, in the animation's seconds. */
  struck: number[];
}

/** A fixed number from 0 to 1 for each particle, so that the scene needs no state. */
function chance(seed: number): number {
  return Math.abs(Math.sin(seed * 127.1) * 43758.5453) % 1;
}

function glow(
  pen: CanvasRenderingContext2D,
  x: number,
  y: number,
  radius: number,
  colour: string,
  strength: number,
): void {
  const gradient = pen.createRadialGradient(x, y, 0, x, y, radius);
  gradient.addColorStop(0, `rgb(${colour} / ${strength})`);
  gradient.addColorStop(1, `rgb(${colour} / 0)`);
  pen.fillStyle = gradient;
  pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
}

function drawLand(pen: CanvasRenderingContext2D, width: number, height: number, weather: number): void {
  const sky = pen.createLinearGradient(0, 0, 0, height);
  sky.addColorStop(0, "#0d0f22");
  sky.addColorStop(0.75, `hsl(${290 - 75 * weather} 32% 22%)`);
  pen.fillStyle = sky;
  pen.fillRect(0, 0, width, height);
  for (let star = 1; star < 140; star++) {
    pen.fillStyle = `rgb(255 255 255 / ${(1 - weather) * chance(star + 0.2)})`;
    pen.fillRect(width * chance(star), 0.65 * height * chance(star + 0.5), 1.5, 1.5);
  }
  ["#281f40", "#1d1831", "#15111f"].forEach((colour, ridge) => {
    pen.fillStyle = colour;
    pen.beginPath();
    for (let x = 0; x <= width + 12; x += 12) {
      const rise = Math.sin(x / (190 + 70 * ridge) + 2.4 * ridge) + 0.35 * Math.sin(x / 67 + ridge);
      pen.lineTo(x, height * (0.68 + 0.09 * ridge + rise * (0.05 - 0.018 * ridge)));
    }
    pen.lineTo(width, height);
    pen.lineTo(0, height);
    pen.fill();
  });
}

function drawFire(
  pen: CanvasRenderingContext2D,
  x: number,
  y: number,
  size: number,
  lean: number,
  seconds: number,
): void {
  pen.lineCap = "round";
  pen.lineWidth = 13;
  pen.strokeStyle = "#3a2219";
  pen.stroke(new Path2D(`M${x - 50} ${y + 20}l92 -22M${x + 50} ${y + 20}l-92 -22`));
  pen.globalCompositeOperation = "lighter";
  glow(pen, x, y - size / 5, 2.2 * size, "255 110 40", 0.26 + 0.03 * Math.sin(11 * seconds));
  for (let flame = 1; flame < 90; flame++) {
    const age = (seconds * (0.6 + 0.5 * chance(flame)) + chance(flame + 0.3)) % 1;
    const across =
      (chance(flame + 0.6) - 0.5) * 0.45 * (1 - age) + lean * age * age + 0.05 * age * Math.sin(7 * age + flame);
    const isSpark = flame % 4 === 0;
    const [reach, radius] = isSpark ? [2.3 * size, 3] : [size, size * 0.17 * (1.1 - age)];
    glow(
      pen,
      x + across * reach,
      y - age * reach,
      radius,
      `255 ${190 - 130 * age} 50`,
      (isSpark ? 1 : 0.55) * (1 - age),
    );
  }
  pen.globalCompositeOperation = "source-over";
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
    width * (width > 700 ? 0.68 : 0.5),
    height * 0.9,
    (70 + 130 * energy) * (1 - 0.5 * weather),
    -0.5 * weather,
    seconds,
  );
  pen.lineWidth = 1;
  pen.strokeStyle = "#9cc4ff55";
  pen.beginPath();
  for (let drop = 1; drop < 260 * weather; drop++) {
    const fall = (seconds * (1.1 + chance(drop)) + chance(drop + 0.7)) % 1;
    pen.moveTo(1.2 * width * chance(drop + 0.1) - 0.25 * height * fall, height * fall);
    pen.lineTo(1.2 * width * chance(drop + 0.1) - 0.25 * height * fall - 5, height * fall + 20);
  }
  pen.stroke();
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
