import { basename, extname } from "node:path";
import { Renderer, type RendererOptions, type Stereo } from "../../src/engine/renderer.js";
import { checkChoice, checkInteger } from "../../src/math/checks.js";
import { dbToGain, gainToDb } from "../../src/math/scalars.js";
import { MAX_LOOP_SECONDS, MIN_LOOP_SECONDS, renderLoopInSteps } from "../../src/textures/loops/render-loop.js";
import { type WavFormat, writeWav } from "../files/write-wav.js";
import { type Write, writeWhole } from "../files/write-whole.js";
import { describeSize, quote, warn } from "../messages.js";
import { withProgress } from "../progress.js";
import { type Settings, parseSettings } from "../settings.js";
import { type Sound, findSound } from "../sounds.js";
import { type Command, WRITING_OPTIONS, parseNumber, parseWords } from "./command.js";

const MAX_SECONDS: number = 3600;
/** Many programs read a WAV file's sizes as signed numbers. */
const MAX_BYTES: number = 2 ** 31 - 2 ** 10;
const BLOCK_SAMPLES: number = 8192;
/** What would clip is turned down to the peak at which the textures' own limiter holds them. */
const SAFE_PEAK_DB: number = -0.2;

const OPTIONS = {
  ...WRITING_OPTIONS,
  preset: { type: "string" },
  seconds: { type: "string" },
  seed: { type: "string" },
  rate: { type: "string" },
  bits: { type: "string" },
  set: { type: "string", multiple: true },
  loop: { type: "boolean", default: false },
  mono: { type: "boolean", default: false },
} as const;

const HELP: string = `Usage: tone-spectral render NAME [-o FILE.wav] [options]

Writes a sound to a WAV file. NAME is a texture such as wind, a recipe such as train, or a
recipe's JSON file. "tone-spectral list" shows the names, with their presets and signals.

Options:
  -o, --output FILE.wav  The file to write. Default: NAME.wav
      --seconds N        Its length, up to ${MAX_SECONDS}, or ${MAX_LOOP_SECONDS} for a loop. Default: 10
      --loop             Make a file that repeats without a seam
      --preset NAME      One of the sound's presets
      --set NAME=VALUE   One of the sound's signals, or volume (dB), fadeIn or fadeOut (seconds),
                         occlusion, or a signal of the spectrum such as spectrum.tilt. Repeatable
      --seed N           Each seed gives another take. Default: 0
      --rate HZ          The sample rate, from 8000 to 192000. Default: 44100
      --bits N           16, 24, or 32 for floating point. Default: 16
      --mono             Write one channel
  -f, --force            Replace the file if it exists
  -q, --quiet            Print only warnings and errors

Example:
  tone-spectral render rain --preset garden --set intensity=0.8 --seconds 30 --loop -o rain.wav`;

interface Job {
  sound: Sound;
  options: RendererOptions<null, string>;
  settings: Settings;
  format: WavFormat;
  output: string;
  isLoop: boolean;
  mayReplace: boolean;
  isQuiet: boolean;
}

function readJob(words: string[]): Job {
  const { values, positionals } = parseWords(words, OPTIONS);
  if (positionals.length === 0) throw new Error('render needs a NAME, such as rain. "tone-spectral list" shows them.');
  if (positionals.length > 1) {
    const advice = "A file to write follows -o, and each setting follows a --set of its own.";
    throw new Error(`render takes one NAME, got ${positionals.map(quote).join(" and ")}. ${advice}`);
  }
  const [name] = positionals;
  const sound = findSound(name);
  const { output = `${basename(name, extname(name))}.wav`, preset, loop: isLoop = false } = values;
  if (!/\.wav$/i.test(output)) throw new Error(`render writes WAV files, so -o must end in .wav, got ${quote(output)}`);

  const seconds = isLoop
    ? parseNumber("--seconds of a loop", values.seconds ?? "10", MIN_LOOP_SECONDS, MAX_LOOP_SECONDS)
    : parseNumber("--seconds", values.seconds ?? "10", 0.001, MAX_SECONDS);
  const sampleRate = checkInteger("--rate", parseNumber("--rate", values.rate ?? "44100", 8000, 192000), 8000, 192000);
  const bits = Number(checkChoice("--bits", values.bits ?? "16", ["16", "24", "32"])) as WavFormat["bits"];
  const format = { sampleRate, bits, channels: values.mono ? 1 : 2, frames: Math.round(seconds * sampleRate) };
  const bytes = (format.frames * format.channels * bits) / 8;
  if (bytes > MAX_BYTES)
    throw new Error(
      `A file can be up to 2 GB, and this would be ${describeSize(bytes)}. Lower --seconds, --rate or --bits.`,
    );

  const presets = Object.keys(sound.presets);
  if (preset !== undefined && presets.length === 0)
    throw new Error(`--preset must be left out: ${quote(name)} has none`);
  if (preset !== undefined) checkChoice("--preset", preset, presets);
  const settings = parseSettings(sound, values.set ?? [], seconds);
  if (isLoop && (settings.fadeIn || settings.fadeOut))
    throw new Error("A --loop has no ends, so it takes no fadeIn or fadeOut");
  // The mean of two sides that differ would be quieter and duller than either.
  const signals = { ...(values.mono && { width: 0 }), ...settings.signals };
  const options = { preset, signals, sampleRate, seed: parseNumber("--seed", values.seed ?? "0") };
  return { sound, options, settings, format, output, isLoop, mayReplace: !!values.force, isQuiet: !!values.quiet };
}

/** What the node plays from its start. A fade-out ends with the file. */
function* play({ sound, options, settings: { fadeIn, fadeOut }, format }: Job): Generator<Stereo> {
  const { frames, sampleRate } = format;
  const renderer = new Renderer(sound, options).send({ type: "start", fadeSeconds: fadeIn });
  if (fadeOut) renderer.send({ type: "stop", fadeSeconds: fadeOut }, frames / sampleRate - fadeOut);
  for (let first = 0; first < frames; first += BLOCK_SAMPLES)
    yield renderer.render(Math.min(BLOCK_SAMPLES, frames - first) / sampleRate);
}

function* inBlocks({ left, right }: Stereo): Generator<Stereo> {
  for (let first = 0; first < left.length; first += BLOCK_SAMPLES)
    yield { left: left.subarray(first, first + BLOCK_SAMPLES), right: right.subarray(first, first + BLOCK_SAMPLES) };
}

/** Returns the peak in dBFS. The sound is not kept in memory, so one that would clip is played a second time. */
async function renderTo(write: Write, job: Job): Promise<number> {
  const { sound, options, format, output, isQuiet } = job;
  const seconds = format.frames / format.sampleRate;
  const label = `rendering ${quote(output)}`;
  const steps = job.isLoop && renderLoopInSteps(sound, { ...options, seconds: Math.max(MIN_LOOP_SECONDS, seconds) });
  const loop = steps && (await withProgress(label, steps, isQuiet));
  const writeAt = async (db: number): Promise<number> => {
    const task = writeWav(write, loop ? inBlocks(loop) : play(job), format, dbToGain(db));
    const peak = await withProgress(loop ? `writing ${quote(output)}` : label, task, isQuiet);
    return peak > 0 ? gainToDb(peak) : -Infinity;
  };
  const { volume = 0 } = job.settings;
  const peakDb = await writeAt(volume);
  // Half of the smallest step rounds to 0.
  if (peakDb < -6.02 * format.bits) warn(`${quote(output)} is silent.`);
  if (peakDb <= 0) return peakDb;
  const excess = `${quote(output)} peaks ${peakDb.toFixed(1)} dB over full scale`;
  if (format.bits === 32) {
    warn(`${excess}. The file holds that, but a player may clip it. --set volume=DB turns it down.`);
    return peakDb;
  }
  warn(`${excess}, so it is turned down by ${(peakDb - SAFE_PEAK_DB).toFixed(1)} dB. --bits 32 keeps its level.`);
  return writeAt(volume + SAFE_PEAK_DB - peakDb);
}

export const RENDER: Command = {
  help: HELP,

  async run(words) {
    const job = readJob(words);
    const { sampleRate, bits, channels, frames } = job.format;
    const peakDb = await writeWhole(job.output, job.mayReplace, (write) => renderTo(write, job));
    const facts = [
      `${Number((frames / sampleRate).toFixed(3))} s${job.isLoop ? " loop" : ""}`,
      `${sampleRate} Hz`,
      `${bits}-bit ${channels === 1 ? "mono" : "stereo"}`,
      peakDb > -Infinity ? `peak ${peakDb.toFixed(1)} dBFS` : "silent",
    ];
    if (!job.isQuiet) console.log(`Wrote ${quote(job.output)}: ${facts.join(", ")}`);
    return true;
  },
};
