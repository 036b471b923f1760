// The physics toy's picture.
import type { PolygonShape, Vec2Value } from "planck";
import type { Yard } from "../toys/physics-world.js";
import { glow } from "./scenery.js";

const outline = (points: Vec2Value[]): Path2D => new Path2D(`M${points.map(({ x, y }) => `${x} ${y}`).join("L")}z`);

export function drawYard(pen: CanvasRenderingContext2D, yard: Yard): void {
  const { width, height } = pen.canvas;
  pen.reset();
  pen.setTransform(width / yard.width, 0, 0, -height / yard.height, 0, height);
  pen.fillStyle = "#4a435c";
  for (const ramp of yard.ramps) pen.fill(outline(ramp));
  pen.lineWidth = 0.025;
  pen.strokeStyle = "#0006";
  for (const { kind, body, struckAt, endsAt = Infinity } of yard.things) {
    const { radius, halfHeight, colour } = kind;
    pen.save();
    pen.translate(body.getPosition().x, body.getPosition().y);
    pen.rotate(body.getAngle());
    pen.globalAlpha = Math.max(0, Math.min(1, endsAt - yard.seconds));
    glow(pen, 0, 0, 2 * radius, "255 255 255", 0.5 * Math.exp(8 * (struckAt - yard.seconds)));
    pen.fillStyle = colour;
    if (halfHeight) {
      pen.fill(outline((body.getFixtureList()?.getShape() as PolygonShape).m_vertices));
      if (endsAt === Infinity)
        pen.strokeRect(0.04 - radius, 0.04 - halfHeight, 2 * radius - 0.08, 2 * halfHeight - 0.08);
    } else {
      pen.arc(0, 0, radius, 0, 2 * Math.PI);
      pen.fill();
      // A spoke shows it turning.
      pen.stroke(new Path2D(`M0 0H${radius}`));
      pen.beginPath();
    }
    pen.restore();
  }
}
