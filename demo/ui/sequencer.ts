import { button, el } from "./dom.js";
import { roveFocus } from "./roving-focus.js";

export const STEPS: number = 16;

/** A row of a pattern is a string with an `x` for each step that sounds, and a `.` for each rest. */
export function isRow(value: unknown): boolean {
  return typeof value === "string" && value.length === STEPS && /^[x.]+$/.test(value);
}

export interface Sequencer {
  element: HTMLElement;
  show(pattern: string[]): void;
  light(step: number): void;
}

/** A grid of steps, in two halves so that a phone can stack them. A row's label is a button. It is one tab stop. */
export function sequencer(
  labels: string[],
  onlabel: (row: number) => void,
  onchange: (row: number, steps: string) => void,
): Sequencer {
  const cells = labels.map((label, row) =>
    Array.from({ length: STEPS }, (_, step) => {
      const cell = el("button", { type: "button", className: step % 4 ? "step" : "step beat" });
      cell.ariaLabel = `${label}, step ${step + 1}`;
      cell.onclick = (): void => {
        cell.ariaPressed = String(cell.ariaPressed !== "true");
        onchange(row, cells[row].map(({ ariaPressed }) => (ariaPressed === "true" ? "x" : ".")).join(""));
      };
      return cell;
    }),
  );
  const names = labels.map((label, row) => button(label, () => onlabel(row), "label"));
  roveFocus(cells.map((steps, row) => [names[row], ...steps]));
  /** The second half repeats the labels for a finger. The keys and a screen reader have the first ones. */
  const nameAgain = (row: number): HTMLElement =>
    el("span", { className: "label", "aria-hidden": "true", onclick: () => onlabel(row) }, labels[row]);
  const halves = [0, STEPS / 2].map((first) =>
    el(
      "div",
      {},
      ...["", ...[1, 2].flatMap((beat) => [`${first / 4 + beat}`, "", "&", ""])].map((count, column) =>
        el("small", { className: column ? "" : "label" }, count),
      ),
      ...labels.flatMap((_, row) => [
        first === 0 ? names[row] : nameAgain(row),
        ...cells[row].slice(first, first + STEPS / 2),
      ]),
    ),
  );
  const each = (visit: (cell: HTMLElement, row: number, step: number) => void): void =>
    cells.forEach((steps, row) => steps.forEach((cell, step) => visit(cell, row, step)));
  return {
    element: el(
      "div",
      { className: "steps", role: "toolbar", "aria-label": "Steps. The arrow keys move among them." },
      ...halves,
    ),
    show: (pattern) => each((cell, row, step) => (cell.ariaPressed = String(pattern[row][step] === "x"))),
    light: (now) => each((cell, _, step) => cell.classList.toggle("now", step === now)),
  };
}
