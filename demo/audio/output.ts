// The one way out to the speakers: limited, metered and taped.
import * as Tone from "tone";
import { encodeWav } from "tone-spectral";
import { download, notify } from "../ui/dom.js";
import { TAPE_SECONDS, Tape } from "./tape.js";

/** Holds the output under -3 dBFS, whatever a link or a drawing asks for. */
const CEILING: number = 0.7;

interface Chain {
  input: Tone.Gain;
  meter: AnalyserNode;
  tape: Tape;
  levelledInput?: Tone.Gain;
  nodes: Tone.ToneAudioNode[];
  processors: Promise<AudioWorkletNode>[];
}

// Pages play in the same gesture that starts the context, so the warning that it is still suspended is a false alarm.
Tone.debug.setLogger({
  log: console.log,
  warn: (...words: unknown[]) => String(words[0]).includes("Tone.start()") || console.warn(...words),
});

let chain: Chain | undefined;
let processorsLoaded: Promise<void> | undefined;

/** Feeds one of the playground's processors from `source`, unless its page has closed by then. */
async function connectProcessor(
  source: Tone.ToneAudioNode,
  name: string,
  options: AudioWorkletNodeOptions,
  onmessage: (event: MessageEvent) => void,
): Promise<AudioWorkletNode> {
  const { context } = source;
  await (processorsLoaded ??= context.rawContext.audioWorklet.addModule("processors.js"));
  const node = context.createAudioWorkletNode(name, options);
  node.port.onmessage = onmessage;
  if (!source.disposed) source.connect(node);
  return node;
}

function endProcessor(node: AudioWorkletNode): void {
  node.port.postMessage("end");
  node.disconnect();
}

function createChain(): Chain {
  const ceiling = new Tone.WaveShaper((sample) => Math.max(-CEILING, Math.min(CEILING, sample)), 4097).toDestination();
  const limiter = new Tone.Limiter(-6);
  const input = new Tone.Gain(0.5).chain(limiter, ceiling);
  const meter = Object.assign(Tone.getContext().createAnalyser(), { fftSize: 4096, smoothingTimeConstant: 0 });
  ceiling.connect(meter);
  const tape = new Tape(input.context.sampleRate);
  const recorder = connectProcessor(ceiling, "tape", { numberOfOutputs: 0 }, ({ data }) => tape.add(data));
  return { input, meter, tape, nodes: [input, limiter, ceiling], processors: [recorder] };
}

/** Where pages send their sound. Call it from a click or a key, which is when browsers let audio start. */
export function output(): Tone.Gain {
  void Tone.start();
  return (chain ??= createChain()).input;
}

/** As `output`, but through a `Leveller`, for a sound that anyone may have written. Nothing passes until it has loaded. */
export function levelledOutput(onlimit: (isLimiting: boolean) => void): Tone.Gain {
  const input = output();
  const open = chain as Chain;
  if (open.levelledInput) return open.levelledInput;
  const source = (open.levelledInput = new Tone.Gain());
  const leveller = connectProcessor(source, "leveller", { outputChannelCount: [2] }, ({ data }) => onlimit(data));
  void leveller.then((node) => input.disposed || Tone.connect(node, input));
  open.nodes.push(source);
  open.processors.push(leveller);
  return source;
}

/** A finger counts as a click only once it lifts, which is after a key or a pad has asked for sound. */
export function resumeOutput(): void {
  if (chain) void Tone.start();
}

/** The limiter, the meter and the tape each hold some sound, so every page gets its own. */
export function closeOutput(): void {
  for (const node of chain?.nodes ?? []) node.dispose();
  for (const processor of chain?.processors ?? []) void processor.then(endProcessor);
  chain = undefined;
}

export function analyser(): AnalyserNode | undefined {
  return chain?.meter;
}

export function saveTape(): void {
  const sound = chain?.tape.read();
  if (!sound) return notify(`Play something first. The last ${TAPE_SECONDS} seconds of sound are then saved.`);
  download("tone-spectral.wav", encodeWav(sound, { sampleRate: Tone.getContext().sampleRate }));
}
