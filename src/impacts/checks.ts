// Checks and packs the options that the impact nodes and a `Renderer` share.
import { checkInteger, checkList, checkNumber, checkObject } from "../math/checks.js";
import {
  DEFAULT_POLYPHONY,
  type ImpactBand,
  type ImpactMode,
  MAX_GAIN,
  MAX_MODES,
  MAX_OBJECT_HZ,
  MAX_RESIDUAL_BANDS,
  MAX_SIZE,
  MIN_OBJECT_HZ,
  MIN_SIZE,
  type ObjectData,
  type PackedModes,
} from "./protocol.js";

function checkBand(name: string, band: unknown): ImpactBand {
  const { frequency, gain, decay } = checkObject(name, band);
  return {
    frequency: checkObjectHz(`${name}.frequency`, frequency),
    gain: checkNumber(`${name}.gain`, gain, 0, MAX_GAIN),
    decay: checkNumber(`${name}.decay`, decay, 0.001, 1000),
  };
}

export function checkModes(modes: unknown): ImpactMode[] {
  return checkList("modes", modes, 1, MAX_MODES, (name, mode) => {
    const { phase } = checkObject(name, mode);
    const band = checkBand(name, mode);
    return phase === undefined ? band : { ...band, phase: checkNumber(`${name}.phase`, phase, -360, 360) };
  });
}

export function checkResidual(bands: unknown): ImpactBand[] {
  return checkList("residual", bands, 0, MAX_RESIDUAL_BANDS, checkBand);
}

export function checkObjectHz(name: string, hz: unknown): number {
  return checkNumber(name, hz, MIN_OBJECT_HZ, MAX_OBJECT_HZ);
}

export function checkSize(size: unknown): number {
  return checkNumber("size", size, MIN_SIZE, MAX_SIZE);
}

export function checkMaxStrikes(maxPolyphony: unknown = DEFAULT_POLYPHONY): number {
  return checkInteger("maxPolyphony", maxPolyphony, 1, 512);
}

/** A residual and a pitch apply only to custom modes, so they are refused with a material's body. */
export function checkBesideModes(object: {
  modes?: unknown;
  residual?: ArrayLike<unknown> | null;
  pitch?: number | null;
}): void {
  const stray = object.residual?.length ? "residual" : object.pitch ? "pitch" : undefined;
  if (stray && (object.modes ?? null) === null)
    throw new TypeError(`${stray} must be given with modes, or with a preset that has them, got no modes`);
}

function sortedByFrequency(modes: readonly ImpactMode[]): ImpactMode[] {
  return [...modes].sort((a, b) => a.frequency - b.frequency);
}

export function packModes(modes: readonly ImpactMode[]): PackedModes {
  return Float32Array.from(sortedByFrequency(modes).flatMap(({ frequency, gain, decay }) => [frequency, gain, decay]));
}

/** Packs checked modes, with their phases, residual and pitch, for an engine. Without modes the result is empty. */
export function packObject(object: {
  modes?: readonly ImpactMode[] | null;
  residual?: readonly ImpactBand[] | null;
  pitch?: number | null;
}): Pick<ObjectData, "modes" | "phases" | "residual" | "pitch"> {
  const { modes, residual, pitch } = object;
  if (!modes) return {};
  const hasPhases = modes.some(({ phase }) => phase !== undefined);
  return {
    modes: packModes(modes),
    ...(hasPhases && { phases: Float32Array.from(sortedByFrequency(modes), ({ phase = 0 }) => phase / 360) }),
    ...(residual?.length ? { residual: packModes(residual) } : {}),
    ...(pitch ? { pitch } : {}),
  };
}
