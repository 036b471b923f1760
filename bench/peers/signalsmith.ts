// Signalsmith Stretch with its default settings. Its own worklet processor is run in Node, in a scope made for it.
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";

const SCRIPT = readFileSync("node_modules/signalsmith-stretch/SignalsmithStretch.js", "utf8");
const BLOCK = 128;
/** It is started this far ahead, so that its latency is allowed for. */
const LEAD_BLOCKS = 100;

export async function signalsmithStretch(channels, sampleRate, rate, semitones = 0) {
  const scope = { sampleRate, currentTime: 0, atob, crypto, console };
  const processor = await new Promise((resolve) => {
    scope.AudioWorkletProcessor = class {
      port = { postMessage: ([type]) => type === "ready" && resolve(this) };
    };
    scope.registerProcessor = (_, Processor) =>
      new Processor({ numberOfOutputs: 1, outputChannelCount: [channels.length] });
    runInNewContext(SCRIPT, scope);
  });
  const call = (...words) => processor.port.onmessage({ data: [0, ...words] });
  const lead = LEAD_BLOCKS * BLOCK;
  call("addBuffers", channels);
  call("schedule", { active: true, output: 0, input: (-lead * rate) / sampleRate, rate, semitones });
  const length = Math.round(channels[0].length / rate);
  const output = channels.map(() => new Float32Array(lead + length + BLOCK));
  for (let at = 0; at < lead + length; at += BLOCK) {
    scope.currentTime = at / sampleRate;
    processor.process([[]], [output.map((samples) => samples.subarray(at, at + BLOCK))], {});
  }
  return output.map((samples) => samples.subarray(lead, lead + length));
}
