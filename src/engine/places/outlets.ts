// What an engine sees of the outlets by which its single sounds leave for their own points. Their code is fetched with the space.
import type { Floats } from "../../wasm/heap.js";
import type { StereoView } from "../../wasm/stereo-view.js";
import type { SpectralEnvelope } from "../spectrum/spectral-envelope.js";

/** One channel of noise in the engine's bands. */
export interface OutletNoise {
  readonly left: Floats;
  shape(envelope: SpectralEnvelope): boolean;
  render(gains: Floats, width: { value: number }): boolean;
}

export interface Outlet {
  readonly point: Float64Array;
  /** Returns the present control block, to be added to. The block has room for a second channel, which is ignored. */
  write(): Floats;
  /** For a call, in each update. It keeps the outlet open, and moves it if `point` has to be drawn afresh. */
  follow(point: Float64Array): void;
  /**
   * Plays a control block of a noise burst, from a row of squared band gains and a power for each step. Returns false once the
   * burst has died down so far that it should join the rest of the noise.
   */
  playBurst(colours: Floats, row: number, powers: Floats, first: number): boolean;
}

export interface Outlets {
  /** Set before `open`: the sound's amplitude. */
  amplitude: number;
  /** False while the place is a point or sounds like one, or there is none. No outlet opens then. */
  readonly isInUse: boolean;
  /** How many are open. */
  readonly count: number;
  /**
   * Opens one at `point`, which is first drawn afresh unless it `staysPut`. There are few for hits, which get one only if
   * they stand out, and always one for a call. Without one, the sound is played from the whole place.
   */
  open(point: Float64Array, staysPut: boolean, isCall: boolean): Outlet | null;
  /** Call it before any outlet is written to in a control block, and `finishNoise` after the last burst. */
  startBlock(): void;
  finishNoise(): void;
  /** For a limiter: the magnitudes of a control block, plus those of the outlets. */
  measure(output: StereoView): StereoView;
  /** Plays `[first, end)` of the control block, times `gains`. */
  deliver(gains: Float32Array, first: number, end: number): void;
  clear(): void;
}
