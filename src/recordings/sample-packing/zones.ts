// Places a recording on the keyboard, and tunes it.
import { keyOf } from "../../engine/voice-allocation.js";
import type { SamplerZone } from "../protocol.js";
import { DEFAULT_HZ } from "./pack-sample.js";
import type { PackedSample } from "./packed-sample.js";
import { tunedRoot } from "./waveform-pitch.js";
import type { Waveform } from "./waveform.js";

/** `keyHz` is the note that the user assigned. A struck note is tuned by its waveform, so that its model changes nothing. */
export function zoneOf(
  id: number,
  keyHz: number | undefined,
  waveform: Waveform | null,
  model: PackedSample | null,
): SamplerZone {
  const isByWaveform = keyHz !== undefined && waveform && (waveform.isStruck || !model);
  const rootHz = isByWaveform ? tunedRoot(waveform.peaks, keyHz) : (model?.rootHz ?? DEFAULT_HZ);
  return { id, key: keyOf(keyHz ?? rootHz), rootHz, waveform, model };
}
