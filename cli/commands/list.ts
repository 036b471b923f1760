import { RAIN_SURFACES } from "../../src/textures/presets/rain.js";
import { NAMES, TEXTURES, findSound } from "../sounds.js";
import { type Command, parseWords } from "./command.js";

function describeSound(name: string): string {
  const sound = findSound(name);
  const signals = Object.entries(sound.info.signals);
  const isDefault = (values: Record<string, number>): boolean =>
    Object.entries(values).every(([signal, value]) => sound.info.signals[signal].default === value);
  const presets = Object.entries(sound.presets).map(([preset, values]) =>
    isDefault(values) ? `${preset} (default)` : preset,
  );
  const rows = [
    ["presets:", presets.join(", ") || "none"],
    ...signals.map(([signal, spec]) => [signal, `${spec.min} to ${spec.max}, default ${spec.default}`]),
    ...(sound === TEXTURES.rain ? [["surface", `one of ${RAIN_SURFACES.join(", ")}`]] : []),
  ];
  return [name, ...rows.map(([label, text]) => `  ${label.padEnd(13)} ${text}`)].join("\n");
}

export const LIST: Command = {
  help: `Usage: tone-spectral list [NAME...]

Shows the names that render takes, each with its presets and with the signals that --set takes.
With a NAME, which may be a recipe's JSON file, it shows that one alone.`,

  async run(words) {
    const { positionals } = parseWords(words, {});
    console.log((positionals.length > 0 ? positionals : NAMES).map(describeSound).join("\n\n"));
    return true;
  },
};
