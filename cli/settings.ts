// Reads the values of `--set`, which are named as the node's options are.
import { signalSpecsOf } from "../src/engine/signal-specs.js";
import { checkChoice } from "../src/math/checks.js";
import { RAIN_SURFACES } from "../src/textures/presets/rain.js";
import { parseNumber } from "./commands/command.js";
import { quote } from "./messages.js";
import { type Sound, TEXTURES } from "./sounds.js";

export interface Settings {
  signals: Record<string, number>;
  /** In dB. */
  volume?: number;
  fadeIn?: number;
  fadeOut?: number;
}

export function parseSettings(sound: Sound, assignments: string[], seconds: number): Settings {
  const specs = signalSpecsOf(sound.info);
  const settings: Settings = { signals: {} };
  for (const assignment of assignments) {
    const [, name, value] = /^\s*([^=]*?)\s*=\s*(.*?)\s*$/s.exec(assignment) ?? [];
    if (!name) throw new Error(`--set takes NAME=VALUE, such as intensity=0.8, got ${quote(assignment)}`);
    const label = `--set ${name}`;
    if (Object.hasOwn(specs, name))
      settings.signals[name] = parseNumber(label, value, specs[name].min, specs[name].max);
    else if (name === "volume") settings.volume = parseNumber(label, value, -120, 60);
    else if (name === "fadeIn" || name === "fadeOut") settings[name] = parseNumber(label, value, 0, seconds);
    else if (name === "surface" && sound === TEXTURES.rain) {
      checkChoice(label, value, RAIN_SURFACES);
      for (const surface of RAIN_SURFACES) settings.signals[surface] = Number(surface === value);
    } else {
      const own = Object.keys(sound.info.signals).join(", ");
      throw new Error(`--set has no setting ${quote(name)}. This sound's signals are ${own}; --help lists the rest.`);
    }
  }
  return settings;
}
