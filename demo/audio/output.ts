// The one way out to the speakers: limited, metered and taped.
import * as Tone from "tone";
import { download, notify } from "../ui/dom.js";
import { encodeWav } from "./wav.js";

const TAPE_SECONDS: number = 30;
/** Holds the output under -3 dBFS, whatever a link or a drawing asks for. */
const CEILING: number = 0.7;

let input: Tone.Gain | undefined;
let meter: AnalyserNode | undefined;
const tape: Float32Array[] = [];

async function connectTape(source: Tone.ToneAudioNode): Promise<void> {
  const { context } = source;
  await context.rawContext.audioWorklet.addModule("tape-worklet.js");
  const node = context.createAudioWorkletNode("tape", { numberOfOutputs: 0 });
  node.port.onmessage = ({ data }: MessageEvent<Float32Array>): void => {
    if (data.some((sample) => Math.abs(sample) > 1e-5)) tape.push(data);
    if ((tape.length * data.length) / 2 > TAPE_SECONDS * context.sampleRate) tape.shift();
  };
  source.connect(node);
}

/** Where pages send their sound. Call it from a click or a key, which is when browsers let audio start. */
export function output(): Tone.Gain {
  void Tone.start();
  if (input) return input;
  const ceiling = new Tone.WaveShaper((sample) => Math.max(-CEILING, Math.min(CEILING, sample)), 4097).toDestination();
  input = new Tone.Gain(0.5).chain(new Tone.Limiter(-6), ceiling);
  meter = Tone.getContext().createAnalyser();
  meter.fftSize = 4096;
  meter.smoothingTimeConstant = 0;
  ceiling.connect(meter);
  void connectTape(ceiling);
  return input;
}

export function analyser(): AnalyserNode | undefined {
  return meter;
}

export function saveTape(): void {
  if (tape.length === 0)
    return notify(`Play something first. The last ${TAPE_SECONDS} seconds of sound are then saved.`);
  download("tone-spectral.wav", encodeWav(tape, Tone.getContext().sampleRate));
}

export function clearTape(): void {
  tape.length = 0;
}
