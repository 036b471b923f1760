import { Adsr, type AdsrSettings } from "../../engine/adsr.js";
import type { PlaybackEvent } from "./playback.js";

/** A texture's level through its starts and stops: straight lines, as in `Tone.Noise`, from wherever the level is. */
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
