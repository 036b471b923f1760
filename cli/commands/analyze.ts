import { mkdirSync, readdirSync, statSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { analyzeChannels } from "../../src/analysis/analysis.js";
import { modelAnalysis } from "../../src/analysis/sounds/analyze-sound.js";
import { keyOf } from "../../src/engine/voice-allocation.js";
import type { RecordedAudio } from "../../src/formats/audio/decode-audio.js";
import { modelEncoding } from "../../src/formats/model/model-file.js";
import { checkChoice } from "../../src/math/checks.js";
import { type Task, stage } from "../../src/math/task.js";
import type { SoundModel } from "../../src/model/sound-model.js";
import { readAudio } from "../files/read-audio.js";
import { writeWhole } from "../files/write-whole.js";
import { describeSize, failure, quote, reportError, warn } from "../messages.js";
import { withProgress } from "../progress.js";
import { type Command, WRITING_OPTIONS, parseWords } from "./command.js";

const HELP: string = `Usage: tone-spectral analyze FILE... -o FOLDER [options]

Writes a model of each recording, as FOLDER/NAME.tsm. SpectralSampler, SpectralPlayer and
RecordedTexture take it in place of the recording, and skip the analysis.

A FILE is uncompressed audio such as WAV or AIFF, of up to 10 minutes. MP3, FLAC, Ogg, AAC and
other formats need ffmpeg. A folder stands for the recordings in it.

Options:
  -o, --output FOLDER  Where the models go. It is made if need be
      --for NODE       sampler, player or texture: keep just what that node would keep.
                       A texture's model is then the smallest. Default: a model for all three
  -f, --force          Replace models that exist
  -q, --quiet          Print only warnings and errors

Example:
  tone-spectral analyze samples/*.wav -o public/models --for sampler`;

/** Whether each node keeps the waveform. The player leaves that to the analysis. */
const KEEPS_WAVEFORM = { sampler: true, player: undefined, texture: false } as const;
type NodeName = keyof typeof KEEPS_WAVEFORM;

const AUDIO_NAME: RegExp = /^[^.].*\.(wave?|bwf|w64|rf64|aif[fc]?|caf|au|snd|flac|mp3|og[ga]|opus|m4a|aac|webm|wma)$/is;
/** Programs write middle C as the root of any file, so that root says nothing. */
const MIDDLE_C_KEY: number = -9;

function recordingsAt(path: string): string[] {
  let names;
  try {
    if (!statSync(path).isDirectory()) return [path];
    names = readdirSync(path).filter((name) => AUDIO_NAME.test(name));
  } catch {
    // Reading it will report the cause, and the other files are still analysed.
    return [path];
  }
  if (names.length === 0) throw new Error(`The folder ${quote(path)} has no recordings in it`);
  return names.sort().map((name) => join(path, name));
}

/** Each recording with its model's path. Names that differ only in case or in composed accents are one on many disks. */
function planOutputs(inputs: string[], folder: string): [input: string, output: string][] {
  const planned = new Map<string, [string, string]>();
  for (const input of inputs) {
    const output = join(folder, `${basename(input, extname(input))}.tsm`);
    const key = output.normalize().toLowerCase();
    const [other] = planned.get(key) ?? [input];
    if (resolve(other) !== resolve(input)) {
      const advice = "Rename one, or give each a folder of its own.";
      throw new Error(`${quote(other)} and ${quote(input)} would both be written to ${quote(output)}. ${advice}`);
    }
    planned.set(key, [input, output]);
  }
  return [...planned.values()];
}

function* makeModel({ channels, sampleRate }: RecordedAudio, node?: NodeName): Task<[SoundModel, Uint8Array]> {
  const analysis = (recording?: boolean): Task<SoundModel> =>
    analyzeChannels(modelAnalysis({ recording }), channels, sampleRate);
  let model = yield* stage(analysis(node && KEEPS_WAVEFORM[node]), 0, 0.85);
  // The analysis keeps no waveform for a held note, but a sampler plays it.
  if (!node && model.pitch && !model.recording) model = yield* stage(analysis(true), 0.85, 0.9);
  return [model, yield* stage(modelEncoding(model), 0.9, 1)];
}

function warnOfSamplerData(input: string, { loop, rootHz }: RecordedAudio, { pitch }: SoundModel): void {
  if (loop)
    warn(`${quote(input)} has loop points, which a model does not keep. A sampler follows them only in the WAV.`);
  if (rootHz && keyOf(rootHz) !== MIDDLE_C_KEY && !(pitch && keyOf(pitch) === keyOf(rootHz)))
    warn(`${quote(input)} names its root note, which a model does not keep. Name the note in the sampler's urls.`);
}

export const ANALYZE: Command = {
  help: HELP,

  async run(words) {
    const { values, positionals } = parseWords(words, { ...WRITING_OPTIONS, for: { type: "string" } });
    const { output: folder, force = false, quiet = false } = values;
    if (positionals.length === 0) throw new Error("analyze needs at least one FILE");
    if (!folder) throw new Error("analyze needs -o FOLDER, where it writes the models");
    const nodes = Object.keys(KEEPS_WAVEFORM) as NodeName[];
    const node = values.for === undefined ? undefined : checkChoice("--for", values.for, nodes);
    const plan = planOutputs(positionals.flatMap(recordingsAt), folder);
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw failure(`Could not make the folder ${quote(folder)}`, error);
    }

    let failures = 0;
    for (const [index, [input, output]] of plan.entries()) {
      const label = `analysing ${quote(input)}${plan.length > 1 ? ` (${index + 1} of ${plan.length})` : ""}`;
      const refuse = (error: unknown): never => {
        throw failure(`Could not analyse ${quote(input)}`, error);
      };
      try {
        const facts = await writeWhole(output, force, async (write) => {
          const audio = await readAudio(input).catch(refuse);
          const [model, bytes] = await withProgress(label, makeModel(audio, node), quiet).catch(refuse);
          write(bytes, 0);
          if (!node || node === "sampler") warnOfSamplerData(input, audio, model);
          const pitch = model.pitch ? `, pitch ${model.pitch.toFixed(1)} Hz` : "";
          return `${model.duration.toFixed(1)} s, ${describeSize(bytes.length)}${pitch}`;
        });
        if (!quiet) console.log(`Wrote ${quote(output)}: ${facts}`);
      } catch (error) {
        reportError(error);
        failures++;
      }
    }
    if (failures > 0 && plan.length > 1) throw new Error(`${failures} of ${plan.length} models were not written`);
    return failures === 0;
  },
};
