import { el } from "./dom.js";

export const STEPS: number = 16;
export const ROW_NOTES: string[] = ["C6", "A5", "G5", "E5", "C5"];

/** A grid of steps. A pattern has one number for each row, whose bits are its steps. */
export function sequencer(
  pattern: number[],
  onchange: () => void,
): { element: HTMLElement; light(step: number): void } {
  const cells = ROW_NOTES.flatMap((note, row) =>
    Array.from({ length: STEPS }, (_, step) => {
      const cell = el("button", { type: "button", "aria-label": `${note}, step ${step + 1}` });
      const show = (): void => void (cell.ariaPressed = String(Boolean(pattern[row] & (1 << step))));
      cell.onclick = (): void => {
        pattern[row] ^= 1 << step;
        show();
        onchange();
      };
      show();
      return cell;
    }),
  );
  const light = (step: number): void =>
    cells.forEach((cell, index) => cell.classList.toggle("now", index % STEPS === step));
  return { element: el("div", { className: "steps" }, ...cells), light };
}
