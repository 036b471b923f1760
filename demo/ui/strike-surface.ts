import { el, pointerIn } from "./dom.js";

/** An object to hit. Across is where it is struck, and up is how fast. A key strikes it near the middle. */
export function strikeSurface(strike: (position: number, velocity: number) => void): HTMLElement {
  const surface = el("button", { type: "button", className: "object", "aria-label": "Strike the object" });
  function hit({ x, y }: { x: number; y: number }): void {
    strike(x, 0.25 + 0.75 * y);
    const ripple = el("i", { onanimationend: () => ripple.remove() });
    Object.assign(ripple.style, { left: `${100 * x}%`, bottom: `${100 * y}%` });
    surface.append(ripple);
  }
  surface.onpointerdown = (event): void => hit(pointerIn(surface, event));
  surface.onclick = ({ detail }): void => void (detail === 0 && hit({ x: 0.4, y: 0.7 }));
  return surface;
}
