import { button, card, el } from "../ui/dom.js";
import { type Performer, type Stage, keys } from "./performers.js";
import { pageMemory } from "./settings.js";
import { type Sound, soundPicker } from "./sound-picker.js";

/** Plays a sound from the keys, and morphs it to an earlier one. */
export function sampler(stage: Stage): Performer {
  const { patch, signal, refresh } = stage;
  const kept = pageMemory<{ target?: Sound }>("morph", {});

  function isReady(): boolean {
    if (!patch.model) picker.loadExample("voice");
    return Boolean(patch.model);
  }

  function silence(): void {
    keyboard.reset();
    patch.silence();
  }

  function use({ model, original }: Sound): void {
    silence();
    patch.model = model;
    patch.audio = original;
    refresh();
    keyboard.audition();
  }

  function keepAsTarget(): void {
    silence();
    kept.target = picker.sound();
    useTarget();
    refresh();
  }

  function useTarget(): void {
    patch.morphTarget = kept.target?.model;
    if (kept.target) target.textContent = `morphTarget is ${kept.target.name}. Load another sound, and move morph.`;
  }

  const keyboard = keys(stage, isReady);
  const picker = soundPicker(use, silence, signal);
  const keep = button("Keep this sound as the target", keepAsTarget);
  const target = el("p", { className: "file" }, "There is no morphTarget yet.");
  patch.model = picker.sound()?.model;
  patch.audio = picker.sound()?.original;
  useTarget();
  return {
    ...keyboard,
    cards: [
      ...keyboard.cards,
      picker.element,
      card("Morph", "between two sounds", el("div", { className: "row" }, keep), target),
    ],
    update: () => void (keep.disabled = !patch.model),
    reset() {
      picker.cancel();
      keyboard.reset();
    },
  };
}
