import * as Tone from "tone";
import { output } from "../audio/output.js";
import { playButton, toggle } from "../ui/switches.js";
import type { Performer, Stage } from "./performers.js";
import { type Sound, soundPicker } from "./sound-picker.js";

/** Plays a sound's model beside its original. */
export function recording({ patch, signal, read, change, refresh }: Stage, canFreeze: boolean): Performer {
  let player: Tone.Player | undefined;
  /** The speed that Freeze returns to. */
  let speed = 1;

  function use({ model }: Sound): void {
    hear("nothing");
    patch.silence();
    patch.model = model;
    refresh();
    hear("model");
  }

  function hear(which: "model" | "original" | "nothing"): void {
    player?.dispose();
    player =
      which === "original"
        ? new Tone.Player({ url: picker.sound()?.original, loop: true }).connect(output()).start()
        : undefined;
    if (which === "model") patch.node().start();
    else if (patch.sounding) patch.node().stop();
    play.show(which === "model");
    original.show(which === "original");
  }

  function reset(): void {
    picker.cancel();
    hear("nothing");
  }

  function update(): void {
    original.element.disabled = !picker.sound()?.original;
    if (!canFreeze) return;
    speed = Number(read("playbackRate")) || speed;
    freeze.show(read("playbackRate") === 0);
  }

  const picker = soundPicker(use, reset, signal);
  const play = playButton((on) => {
    if (!on) reset();
    else if (patch.model) hear("model");
    else picker.loadExample(canFreeze ? "voice" : "campfire");
  });
  const original = toggle("Original", (on) => hear(on ? "original" : "model"));
  const freeze = toggle("Freeze", (on) => change("playbackRate", on ? 0 : speed));
  patch.model = picker.sound()?.model;

  const buttons = [play, original, ...(canFreeze ? [freeze] : [])].map(({ element }) => element);
  return { buttons, cards: [picker.element], audition: play.turnOn, update, reset };
}
