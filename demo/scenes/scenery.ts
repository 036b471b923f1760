// What the night scenes are drawn from.

/** A fixed number from 0 to 1 for each particle, so that the scene needs no state. */
export function chance(seed: number): number {
  return Math.abs(Math.sin(seed * 127.1) * 43758.5453) % 1;
}

export function glow(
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

export function drawLand(pen: CanvasRenderingContext2D, width: number, height: number, weather: number): void {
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

export function drawFire(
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

export function drawRain(pen: CanvasRenderingContext2D, amount: number, seconds: number): void {
  const { width, height } = pen.canvas;
  pen.lineWidth = 1;
  pen.strokeStyle = "#9cc4ff55";
  pen.beginPath();
  for (let drop = 1; drop < 260 * amount; drop++) {
    const fall = (seconds * (1.1 + chance(drop)) + chance(drop + 0.7)) % 1;
    pen.moveTo(1.2 * width * chance(drop + 0.1) - 0.25 * height * fall, height * fall);
    pen.lineTo(1.2 * width * chance(drop + 0.1) - 0.25 * height * fall - 5, height * fall + 20);
  }
  pen.stroke();
}
