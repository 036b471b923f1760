import { el } from "./dom.js";

export type Control = {
  /** Names an option, such as `intensity` or `spectrum.tilt`, and is its label. */
  path: string;
  /** What it does, where the name leaves that open. */
  hint?: string;
  /** What a menu shows while it has no value. */
  unset?: string;
  /** Whether it does anything, given the other options. */
  acts?(read: (path: string) => unknown): boolean;
} & ({ unit: string; min: number; max: number; step?: number } | { choices: readonly (string | boolean)[] });

export function accepts(control: Control, value: unknown): boolean {
  if ("choices" in control) return control.choices.includes(value as string);
  return typeof value === "number" && value >= control.min && value <= control.max;
}

/** A labelled slider or menu. `show` sets it without calling `onchange`. */
export function controlView(
  control: Control,
  onchange: (value: unknown) => void,
): { element: HTMLElement; show(value: unknown): void } {
  const name = el("span", {}, el("b", {}, control.path), control.hint && el("small", {}, control.hint));
  if ("choices" in control) {
    const titles = control.choices.map((choice) => (choice === true ? "on" : choice === false ? "off" : choice));
    const menu = el("select", {
      "aria-label": control.path,
      onchange: () => onchange(control.choices[menu.selectedIndex - 1]),
    });
    menu.append(
      el("option", { disabled: true }, control.unset ?? "as in the preset"),
      ...titles.map((title) => el("option", {}, title)),
    );
    const show = (value: unknown): void => void (menu.selectedIndex = control.choices.indexOf(value as string) + 1);
    return { element: el("label", { className: "control" }, name, menu), show };
  }
  const { min, max, unit, step = 0.01 } = control;
  const slider = el("input", {
    type: "range",
    min: `${min}`,
    max: `${max}`,
    step: `${step}`,
    "aria-label": control.path,
  });
  const reading = el("output");
  function show(value: unknown): void {
    slider.value = String(value);
    slider.style.setProperty("--filled", `${(100 * (slider.valueAsNumber - min)) / (max - min)}%`);
    reading.value = slider.ariaValueText =
      unit === "%" ? `${Math.round(100 * Number(value))} %` : `${+Number(value).toPrecision(4)} ${unit}`;
  }
  slider.oninput = (): void => {
    show(slider.valueAsNumber);
    onchange(slider.valueAsNumber);
  };
  return { element: el("label", { className: "control" }, name, reading, slider), show };
}
