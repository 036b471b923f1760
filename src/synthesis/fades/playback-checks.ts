import { secondsOr } from "../../engine/field-checks.js";
import type { EventChecks } from "../../engine/playable.js";
import type { PlaybackEvent } from "./playback.js";

/** The default fades are those of the texture nodes. */
export function playbackChecks(): EventChecks<PlaybackEvent> {
  return { start: { fadeSeconds: secondsOr(0.02) }, stop: { fadeSeconds: secondsOr(0.1) } };
}
