// Interpolation of spectral envelopes over the time of a note (Rodet and Depalle, "Control by spectral envelopes").
import { SpectralEnvelope } from "../../engine/spectrum/spectral-envelope.js";
import type { KeyframeData } from "../protocol.js";
import type { FramePitch } from "../voice/pitch-trajectory.js";

export class Keyframes {
  private readonly envelope: SpectralEnvelope;
  private readonly times: Float64Array;

  constructor(keyframes: KeyframeData[]) {
    this.envelope = new SpectralEnvelope(keyframes.length > 0 ? keyframes.map(({ shape }) => shape) : undefined);
    this.envelope.advance(0);
    this.times = Float64Array.from(keyframes, ({ time }) => time);
  }

  /** The envelope for a frame. It is valid until the next call. */
  at(frame: FramePitch): SpectralEnvelope {
    const { envelope, times } = this;
    const last = times.length - 1;
    if (last < 1) return envelope;
    const seconds = Math.max(times[0], frame.seconds);
    let index = 0;
    while (index < last && seconds >= times[index + 1]) index++;
    const share = index < last ? (seconds - times[index]) / (times[index + 1] - times[index]) : 0;
    envelope.signals.morph.value = (index + share) / last;
    envelope.advance(0);
    return envelope;
  }
}
