import { button, el } from "./dom.js";

const TOKENS: RegExp = /(\/[/*].*)|("[^"\n]*")|\b(import|from|const|let|new|await|export|function|return|interface)\b/g;

function highlight(code: string): (Node | string)[] {
  // Splitting on three groups gives plain text, then a comment, a string or a keyword, in turn.
  return code
    .split(TOKENS)
    .map((text = "", index) => (index % 4 && text ? el("span", { className: `token-${index % 4}` }, text) : text));
}

export function codeView(): { element: HTMLElement; show(code: string): void } {
  const text = el("code");
  const copy = button("Copy", async () => {
    await navigator.clipboard.writeText(text.textContent);
    copy.textContent = "Copied";
  });
  function show(code: string): void {
    text.replaceChildren(...highlight(code));
    copy.textContent = "Copy";
  }
  return { element: el("div", { className: "code" }, copy, el("pre", { tabIndex: 0 }, text)), show };
}
