import { button, el } from "../ui/dom.js";
import type { Remark } from "./read-recipe.js";

export interface TextEditor {
  element: HTMLElement;
  text(): string;
  /** Replaces the text without calling `oninput`. */
  setText(text: string): void;
  /** Marks a place in the text, and writes the remark under it. `status` goes below the whole text. */
  annotate(status: string, remark: Remark | undefined, isFault: boolean): void;
  /** Scrolls the text to the remark. */
  reveal(): void;
}

/** A text area cannot mark its own text, so an unseen copy behind it carries the mark and gives it its height. */
export function textEditor(label: string, oninput: () => void): TextEditor {
  const area = el("textarea", { spellcheck: false, autocapitalize: "off", "aria-label": label });
  const copy = el("div", { className: "copy", "aria-hidden": "true" });
  const mark = el("mark");
  const note = el("p", { id: "remark", className: "remark", role: "status" });
  const frame = el("div", { className: "editor" }, el("div", {}, copy, area, note));
  const summary = el("p");
  const visit = button("Go to it", goToRemark, "chip");
  let shown: Remark | undefined;

  function draw(remark: Remark | undefined): void {
    shown = remark;
    const { start = 0, end = 0 } = remark?.span ?? {};
    mark.textContent = area.value.slice(start, end);
    // The last line break gives an empty last line its height.
    copy.replaceChildren(area.value.slice(0, start), mark, `${area.value.slice(end)}\n`);
    note.textContent = remark?.message ?? "";
    visit.hidden = !remark;
    placeNote();
  }

  function placeNote(): void {
    note.style.top = `${mark.offsetTop + mark.offsetHeight + 4}px`;
  }

  function reveal(): void {
    frame.scrollTop = mark.offsetTop - frame.clientHeight / 3;
  }

  function goToRemark(): void {
    if (shown) area.setSelectionRange(shown.span.start, shown.span.end);
    area.focus({ preventScroll: true });
    reveal();
  }

  area.setAttribute("aria-describedby", note.id);
  area.oninput = (): void => {
    draw(undefined);
    oninput();
  };
  new ResizeObserver(placeNote).observe(copy);
  return {
    element: el("div", {}, frame, el("div", { className: "row verdict" }, summary, visit)),
    text: () => area.value,
    setText(text) {
      area.value = text;
      draw(undefined);
    },
    annotate(status, remark, isFault) {
      draw(remark);
      area.ariaInvalid = String(isFault);
      const line = remark && area.value.slice(0, remark.span.start).split("\n").length;
      summary.textContent = line ? `Line ${line} has a ${isFault ? "fault" : "warning"}. ${status}` : status;
    },
    reveal,
  };
}
