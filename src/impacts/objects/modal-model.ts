// The modal model of an object: the frequency, decay rate and gain of each mode, and the noise bands of its residual.
// It is independent of the exciter and of the sample rate.
import { LN_1000, clamp } from "../../math/scalars.js";
import { ModeList } from "../../synthesis/modes/mode-list.js";
import { MAX_MODES, type ObjectData, type PackedModes } from "../protocol.js";
import { type Bodies, type BodyMode, genericShape, withNodeFloor } from "./bodies.js";
import { addBoxModes, addNoteModes } from "./instrument-modes.js";
import { INSTRUMENTS, type Instrument, type InstrumentName, PLAIN_STRING } from "./instruments.js";
import { HIGHEST_HZ, MATERIALS, type Material, decayRate, defaultCornerHz } from "./materials.js";

const MATERIAL_RESIDUAL_TOP_HZ: number = 16000;
/** A noise band's envelope is computed once a frame, which limits its bandwidth. */
export const MAX_NOISE_WIDTH_HZ: number = 350;
/** The most narrow bands into which a residual is cut. */
export const MAX_RESIDUAL_PIECES: number = 384;
/** Custom modes past this many get random polarity, or a long list would sum to a click at the onset. */
export const ALIGNED_MODES: number = 24;
/** A band with no neighbour is a third of an octave wide. */
const LONE_BAND_RATIO: number = 2 ** (1 / 3);
/** Most of a string's energy is held by its tension, so only this share is subject to its material's losses. */
const BENDING_SHARE: number = 0.1;
const ONE_STRING: readonly number[] = [0];

/** As the paper's bands: 43 Hz at low frequencies, and widening from about 2 kHz. */
function blurWidthHz(hz: number): number {
  return clamp(0.025 * hz, 43, 120);
}

/** Radiation efficiency: an object radiates poorly below a critical frequency, which its thickness sets. */
function radiationGain(material: Material, ratio: number): number {
  // Math.hypot allocates.
  return ratio / Math.sqrt(ratio * ratio + material.radiatesFrom ** 2);
}

/** The frequency of the nearest different band in the direction `step`, or 0. */
function neighbourHz(bands: PackedModes, from: number, step: number): number {
  for (let at = from; at >= 0 && at < bands.length; at += step) if (bands[at] !== bands[from]) return bands[at];
  return 0;
}

export class ModalModel {
  readonly modes: ModeList = new ModeList(MAX_MODES);
  /** Adjacent noise bands. Each is as wide as its `widthsHz`, and has the power of a mode of its amplitude. */
  readonly residual: ModeList = new ModeList(MAX_RESIDUAL_PIECES);
  /** The object's pitch, after its note and size are applied. */
  pitchHz: number = 0;
  /** Set if the object is a string or a tuned instrument. */
  instrument: Instrument | undefined;
  /** Unless it has custom modes: the corner frequency of the force of a strike of the default hardness. */
  cornerHz: number = NaN;

  constructor(private readonly bodies: Bodies) {}

  /**
   * Amplitudes are signed: the given gains, or about 1 for a body, times the shapes at `position`. An
   * instrument has a string at each of `strings`, in semitones above its pitch.
   */
  fill(object: ObjectData, position: number, strings: readonly number[] = ONE_STRING): void {
    const { modes, residual, size = 1 } = object;
    const material = MATERIALS[object.material];
    const ownHz = modes ? (object.pitch ?? modes[0]) : material.hz;
    this.pitchHz = (object.hz ?? ownHz) / size;
    this.residual.count = 0;
    this.instrument = undefined;
    if (modes) {
      this.fillCustom(modes, object.phases, this.pitchHz / ownHz, size, position);
      if (residual) this.fillCustomResidual(residual, this.pitchHz / ownHz, size);
      return;
    }
    const body = object.body ?? material.body;
    const instrument = INSTRUMENTS[object.kind as InstrumentName];
    this.modes.count = 0;
    this.cornerHz = defaultCornerHz(this.pitchHz) * material.stiffness;
    if (instrument || body === "string")
      return this.fillInstrument(instrument ?? PLAIN_STRING, material, size, position, strings);
    this.addBody(this.bodies[body], material, position, false);
    if (material.secondaryGain > 0) this.addBody(this.bodies.secondary, material, position, true);
    if (material.residual > 0) this.fillMaterialResidual(material);
  }

  private fillInstrument(
    instrument: Instrument,
    material: Material,
    size: number,
    position: number,
    strings: readonly number[],
  ): void {
    const { modes } = this;
    this.instrument = instrument;
    // A finger's width cuts off a string's harmonics by their number, so the corner follows the pitch more closely.
    const widthScale = instrument.partials ? 1 : Math.cbrt(this.pitchHz / 130);
    this.cornerHz = defaultCornerHz(this.pitchHz) * instrument.stiffness * widthScale;
    addBoxModes(modes, instrument, size);
    for (const semitones of strings)
      addNoteModes(modes, instrument, this.pitchHz * 2 ** (semitones / 12), size, position, strings.length);
    for (let i = 0; i < modes.count; i++) {
      if (instrument === PLAIN_STRING) modes.rates[i] += BENDING_SHARE * decayRate(material.losses, modes.hz[i]);
      modes.widthsHz[i] = blurWidthHz(modes.hz[i]);
      modes.phases[i] = 0;
    }
  }

  private addBody(body: BodyMode[], material: Material, position: number, isSecondary: boolean): void {
    const { modes, pitchHz } = this;
    const gain = isSecondary ? material.secondaryGain : 1;
    for (let i = 0; i < body.length; i += isSecondary ? material.secondaryStride : 1) {
      const ratio = (isSecondary ? material.denseFrom : 1) * body[i].ratio;
      if (modes.count > 0 && pitchHz * ratio >= HIGHEST_HZ) return;
      const at = modes.count++;
      const hz = (modes.hz[at] = pitchHz * ratio);
      modes.rates[at] = decayRate(material.losses, hz);
      modes.widthsHz[at] = blurWidthHz(hz);
      modes.phases[at] = 0;
      const share = body[i].doubletGain?.(position) ?? 1;
      modes.amplitudes[at] = gain * share * withNodeFloor(body[i].shape(position)) * radiationGain(material, ratio);
    }
  }

  /** Custom modes have no material, so a larger copy rings for as many cycles. */
  private fillCustom(
    custom: PackedModes,
    phases: Float32Array | undefined,
    ratio: number,
    size: number,
    position: number,
  ): void {
    const { modes } = this;
    modes.count = Math.min(MAX_MODES, custom.length / 3);
    for (let i = 0; i < modes.count; i++) {
      modes.hz[i] = custom[3 * i] * ratio;
      modes.rates[i] = LN_1000 / (custom[3 * i + 2] * size);
      modes.widthsHz[i] = blurWidthHz(modes.hz[i]);
      modes.phases[i] = phases && i < phases.length ? phases[i] : 0;
      // Neighbours with phases may cancel, so their shapes must be alike. Wavenumber grows as the root of frequency.
      const order = phases ? 2 * Math.sqrt(modes.hz[i] / this.pitchHz) - 2 : i;
      modes.amplitudes[i] = custom[3 * i + 1] * withNodeFloor(genericShape(order, position));
    }
  }

  /** Each band reaches half-way to its neighbours, and is cut into pieces narrow enough to keep its edges. */
  private fillCustomResidual(bands: PackedModes, ratio: number, size: number): void {
    const { residual } = this;
    for (let at = 0; at < bands.length; at += 3) {
      const below = neighbourHz(bands, at, -3);
      const above = neighbourHz(bands, at, 3);
      const down = below ? bands[at] / below : above ? above / bands[at] : LONE_BAND_RATIO;
      const lowHz = (ratio * bands[at]) / Math.sqrt(down);
      const spanHz = ratio * bands[at] * Math.sqrt(above ? above / bands[at] : down) - lowHz;
      const pieces = Math.ceil(spanHz / clamp(0.13 * ratio * bands[at], 30, MAX_NOISE_WIDTH_HZ));
      for (let piece = 0; piece < pieces && bands[at + 1] > 0; piece++) {
        const hz = lowHz + ((piece + 0.5) * spanHz) / pieces;
        if (hz > HIGHEST_HZ || residual.count === MAX_RESIDUAL_PIECES) break;
        residual.hz[residual.count] = hz;
        residual.widthsHz[residual.count] = spanHz / pieces;
        residual.rates[residual.count] = LN_1000 / (bands[at + 2] * size);
        residual.amplitudes[residual.count++] = bands[at + 1] / Math.sqrt(pieces);
      }
    }
  }

  /** Pink noise, from the frequency at which the modes become dense. */
  private fillMaterialResidual(material: Material): void {
    const { residual, pitchHz } = this;
    const denseHz = material.denseFrom * pitchHz;
    const level = material.residual * this.modes.magnitude();
    for (let lowHz = Math.max(30, 0.6 * denseHz); lowHz < MATERIAL_RESIDUAL_TOP_HZ; residual.count++) {
      const widthHz = (residual.widthsHz[residual.count] = Math.min(0.25 * lowHz, MAX_NOISE_WIDTH_HZ));
      const hz = (residual.hz[residual.count] = lowHz + widthHz / 2);
      residual.rates[residual.count] = decayRate(material.residualLosses, hz);
      residual.amplitudes[residual.count] = (level * Math.sqrt(widthHz / hz)) / (1 + ((denseHz / hz) ** 2) ** 2);
      lowHz += widthHz;
    }
  }
}
