// Buttons that are on or off.
import { button } from "./dom.js";

export interface Switch {
  element: HTMLButtonElement;
  isOn(): boolean;
  /** Sets it without calling `onchange`. */
  show(on: boolean): void;
  /** Presses it, unless it is on. */
  turnOn(): void;
}

type Listener = (on: boolean) => void;

function createSwitch(onchange: Listener, draw: (element: HTMLElement, on: boolean) => void): Switch {
  let state = false;
  const show = (on: boolean): void => draw(element, (state = on));
  function flip(): void {
    show(!state);
    onchange(state);
  }
  const element = button("", flip);
  show(false);
  return { element, show, isOn: () => state, turnOn: () => void (state || flip()) };
}

/** Stays pressed in while it is on. */
export function toggle(label: string, onchange: Listener): Switch {
  return createSwitch(onchange, (element, on) => Object.assign(element, { textContent: label, ariaPressed: `${on}` }));
}

/** Says what a press will do. */
export function actionButton(start: string, stop: string, className: string, onchange: Listener): Switch {
  return createSwitch(onchange, (element, on) =>
    Object.assign(element, { textContent: on ? stop : start, className: on ? `${className} on` : className }),
  );
}

export function playButton(onchange: Listener): Switch {
  return actionButton("Play", "Stop", "primary", onchange);
}
