import type { BaseContext, Unit } from "tone";
import {
  checkBesideModes,
  checkModes,
  checkObjectHz,
  checkResidual,
  checkSize,
  packObject,
} from "../../src/impacts/checks.js";
import {
  type ImpactPreset,
  type ImpactSound,
  impactPresetNames,
  impactSound,
} from "../../src/impacts/presets/index.js";
import {
  BODY_NAMES,
  type ImpactBand,
  type ImpactBody,
  type ImpactMaterial,
  type ImpactMode,
  MATERIAL_NAMES,
  MAX_OBJECT_HZ,
  MIN_OBJECT_HZ,
  type ObjectData,
  type StrikeEvent,
} from "../../src/impacts/protocol.js";
import { checkChoice } from "../../src/math/checks.js";
import type { OptionTable } from "../host/options/options.js";
import { toHz } from "../host/options/units.js";

/** An object is a `preset`, or a `material` and a `body`, or `modes` and a `residual`. */
export interface ObjectOptions {
  preset: ImpactPreset | null;
  /** While there are `modes`, it is heard only in the splinters of `shatter`. */
  material: ImpactMaterial;
  /** `null` is the material's own. */
  body: ImpactBody | null;
  /** Custom modes, which replace the material and the body. */
  modes: readonly ImpactMode[] | null;
  /** Beside `modes`: adjacent bands of noise, each with its own decay. */
  residual: readonly ImpactBand[] | null;
  /** Beside `modes`: the frequency in Hz that a note moves. `null` is the lowest mode. */
  pitch: number | null;
  /** `null` is the material's own pitch, or the modes as given. */
  note: Unit.Frequency | null;
}

export const OBJECT_OPTIONS: readonly (keyof ObjectOptions)[] = [
  "preset",
  "material",
  "body",
  "modes",
  "residual",
  "pitch",
  "note",
];

export function noteToHz(context: BaseContext, note: Unit.Frequency): number {
  return toHz(context, "note", note, MIN_OBJECT_HZ, MAX_OBJECT_HZ);
}

/** A note as plain data: a name stays a name, and anything else becomes Hz. */
function checkObjectNote(context: BaseContext, note: Unit.Frequency | null): Unit.Frequency | null {
  if (note === null) return null;
  const hz = noteToHz(context, note);
  return typeof note === "string" ? note : hz;
}

function presetOptions(preset: ImpactPreset, signals: (keyof ImpactSound)[]): object {
  const sound = impactSound(preset);
  const names = ["material", "body", "modes", "residual", "pitch", "note", ...signals] as const;
  return Object.fromEntries(names.map((name) => [name, sound[name]]));
}

/** The entries of an option table. A preset sets the object, and those of its `signals` that are named. */
export function objectOptions(...signals: (keyof ImpactSound)[]): OptionTable<ObjectOptions, unknown> {
  const clearsModes = (): object => ({ modes: null, residual: null, pitch: null });
  return {
    preset: {
      default: null,
      check: (preset) => (preset === null ? null : checkChoice("preset", preset, impactPresetNames())),
      implies: (preset) => (preset === null ? {} : presetOptions(preset, signals)),
    },
    material: {
      default: "glass",
      check: (name) => checkChoice("material", name, MATERIAL_NAMES),
      implies: clearsModes,
    },
    body: {
      default: null,
      check: (body) => (body === null ? null : checkChoice("body", body, BODY_NAMES)),
      implies: clearsModes,
    },
    modes: {
      default: null,
      check: (modes) => (modes === null ? null : checkModes(modes)),
      implies: (modes) => ({ residual: null, pitch: null, ...(modes && { note: null }) }),
    },
    residual: { default: null, check: (bands) => (bands === null ? null : checkResidual(bands)) },
    pitch: { default: null, check: (pitch) => (pitch === null ? null : checkObjectHz("pitch", pitch)) },
    note: { default: null, check: (note, _, context) => checkObjectNote(context, note) },
  };
}

/** The preset's name and traits, unless another object has been chosen since. Saved options hold a copy of its modes. */
function presetFields({ preset, material, body, modes }: ObjectOptions): Pick<StrikeEvent, "kind" | "traits"> {
  if (!preset) return {};
  const sound = impactSound(preset);
  const hasItsModes = modes === sound.modes || JSON.stringify(modes) === JSON.stringify(sound.modes);
  const isItsOwn = hasItsModes && material === sound.material && body === sound.body;
  return isItsOwn ? { kind: preset, traits: sound.traits } : {};
}

/** Checked options as plain data for an engine, less the modes if it has them stored. It throws for a bad `size`. */
export function objectData(
  context: BaseContext,
  options: ObjectOptions,
  size: number = 1,
  areModesStored: boolean = false,
): ObjectData {
  const { material, body, note } = options;
  checkBesideModes(options);
  return {
    material,
    size: checkSize(size),
    ...(body && { body }),
    ...(note !== null && { hz: noteToHz(context, note) }),
    ...(!areModesStored && packObject(options)),
    ...presetFields(options),
  };
}
