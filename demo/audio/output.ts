// The one way out to the speakers: limited, metered and taped.
import * as Tone from "tone";
import { encodeWav } from "tone-spectral";
import { download, notify } from "../ui/dom.js";

const TAPE_SECONDS: number = 30;
/** Holds the output under -3 dBFS, whatever a link or a drawing asks for. */
const CEILING: number = 0.7;

interface Chain {
  input: Tone.Gain;
  meter: AnalyserNode;
  /** Pieces of one length, with left and right in turn. */
  tape: Float32Array[];
  dispose(): void;
}

// Pages play in the same gesture that starts the context, so the warning that it is still suspended is a false alarm.
Tone.debug.setLogger({
  log: console.log,
  warn: (...words: unknown[]) => String(words[0]).includes("Tone.start()") || console.warn(...words),
});

let chain: Chain | undefined;
let tapeModule: Promise<void> | undefined;

async function connectTape(source: Tone.ToneAudioNode, tape: Float32Array[]): Promise<AudioWorkletNode> {
  const { context } = source;
  await (tapeModule ??= context.rawContext.audioWorklet.addModule("tape-worklet.js"));
  const node = context.createAudioWorkletNode("tape", { numberOfOutputs: 0 });
  node.port.onmessage = ({ data }: MessageEvent<Float32Array>): void => {
    if (data.some((sample) => Math.abs(sample) > 1e-5)) tape.push(data);
    if ((tape.length * data.length) / 2 > TAPE_SECONDS * context.sampleRate) tape.shift();
  };
  if (!source.disposed) source.connect(node);
  return node;
}

function createChain(): Chain {
  const ceiling = new Tone.WaveShaper((sample) => Math.max(-CEILING, Math.min(CEILING, sample)), 4097).toDestination();
  const limiter = new Tone.Limiter(-6);
  const input = new Tone.Gain(0.5).chain(limiter, ceiling);
  const meter = Object.assign(Tone.getContext().createAnalyser(), { fftSize: 4096, smoothingTimeConstant: 0 });
  ceiling.connect(meter);
  const tape: Float32Array[] = [];
  const recorder = connectTape(ceiling, tape);
  function dispose(): void {
    for (const node of [input, limiter, ceiling]) node.dispose();
    void recorder.then(({ port }) => port.postMessage("end"));
  }
  return { input, meter, tape, dispose };
}

/** Where pages send their sound. Call it from a click or a key, which is when browsers let audio start. */
export function output(): Tone.Gain {
  void Tone.start();
  return (chain ??= createChain()).input;
}

/** A finger counts as a click only once it lifts, which is after a key or a pad has asked for sound. */
export function resumeOutput(): void {
  if (chain) void Tone.start();
}

/** The limiter, the meter and the tape each hold some sound, so every page gets its own. */
export function closeOutput(): void {
  chain?.dispose();
  chain = undefined;
}

export function analyser(): AnalyserNode | undefined {
  return chain?.meter;
}

export function saveTape(): void {
  const tape = chain?.tape ?? [];
  if (tape.length === 0)
    return notify(`Play something first. The last ${TAPE_SECONDS} seconds of sound are then saved.`);
  const frames = tape[0].length / 2;
  const [left, right] = [0, 1].map((channel) =>
    Float32Array.from(
      { length: tape.length * frames },
      (_, i) => tape[Math.floor(i / frames)][2 * (i % frames) + channel],
    ),
  );
  download("tone-spectral.wav", encodeWav({ left, right }, { sampleRate: Tone.getContext().sampleRate }));
}
