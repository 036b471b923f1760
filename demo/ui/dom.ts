type Child = Node | string | false | undefined;

/** Makes an element. Strings become text, never markup. Names such as `aria-label` are attributes, and the rest properties. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> & { [attribute: `${string}-${string}`]: string } = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-")) element.setAttribute(name, String(value));
    else Object.assign(element, { [name]: value });
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function button(label: string, onclick: () => unknown, className: string = ""): HTMLButtonElement {
  return el("button", { type: "button", className, onclick }, label);
}

export function card(title: string, hint: string, ...children: Child[]): HTMLElement {
  return el("section", { className: "card" }, el("h2", {}, title, el("small", {}, hint)), ...children);
}

export function heading(eyebrow: string, title: string, tagline: string, ...buttons: HTMLElement[]): HTMLElement {
  const words = el("div", {}, el("p", { className: "eyebrow" }, eyebrow), el("h1", {}, title), el("p", {}, tagline));
  return el("header", { className: "heading" }, words, el("div", { className: "row" }, ...buttons));
}

export function presetRow(chips: HTMLElement[]): HTMLElement {
  return el("div", { className: "row presets", role: "group", "aria-label": "Presets" }, ...chips);
}

/** Turns `openHat` into "open hat". */
export function inWords(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function showNotice(className: string, ...children: Node[]): void {
  const notice = document.querySelector("#notice") as HTMLElement;
  notice.replaceChildren(
    el("div", {}, ...children),
    button("Dismiss", () => (notice.hidden = true)),
  );
  Object.assign(notice, { className, hidden: false });
}

/** Tells of something that has gone wrong. */
export function notify(message: string): void {
  showNotice("fault", new Text(message));
}

export function inform(message: string, detail: HTMLElement): void {
  showNotice("", new Text(message), detail);
}

export function download(name: string, bytes: BlobPart): void {
  const href = URL.createObjectURL(new Blob([bytes]));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

export function clampUnit(value: number): number {
  return Math.max(0, Math.min(1, value));
}

/** Where a pointer is within an element: from 0 to 1 across, and from 0 at the bottom to 1 at the top. */
export function pointerIn(element: Element, { clientX, clientY }: MouseEvent): { x: number; y: number } {
  const box = element.getBoundingClientRect();
  return { x: clampUnit((clientX - box.left) / box.width), y: clampUnit((box.bottom - clientY) / box.height) };
}

/** Gives a canvas as many pixels as it has room for. */
export function fit(canvas: HTMLCanvasElement): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}

/** Calls `draw` for each frame while the element is on the page. */
export function animate(element: Element, draw: (seconds: number) => void): void {
  requestAnimationFrame(function frame(millis: number): void {
    if (!element.isConnected) return;
    draw(millis / 1000);
    requestAnimationFrame(frame);
  });
}
