// Linear fades in and out, as in `Tone.Noise`, which begin from the current level.
import { Adsr, type AdsrSettings } from "../../engine/adsr.js";
import type { PlaybackEvent } from "./playback.js";

export class Fade extends Adsr {
  private readonly settings: AdsrSettings = {
    attack: NaN,
    decay: 0,
    sustain: 1,
    release: NaN,
    attackCurve: "linear",
    decayCurve: "linear",
    releaseCurve: "linear",
  };

  handle({ type, fadeSeconds }: PlaybackEvent): void {
    this.settings.attack = this.settings.release = fadeSeconds;
    if (type === "start") this.attack(this.settings, 1);
    else this.release(this.settings);
  }
}
