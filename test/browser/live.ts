import * as Tone from "tone";
import { withContext } from "./render.js";

/** Set by run.js. */
declare const REQUIRE_AUDIO: boolean;
declare const CAN_PLAY_LIVE: boolean;

export const sleep = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));

/** Whether a live context starts, which it cannot without an audio device. */
async function starts(context) {
  if (!CAN_PLAY_LIVE) return false;
  await Promise.race([context.resume(), sleep(REQUIRE_AUDIO ? 30 : 5)]);
  if (context.state !== "running" && REQUIRE_AUDIO)
    throw new Error("No live context starts. Firefox needs a sound server (Debian: `apt-get install pulseaudio`).");
  return context.state === "running";
}

/** Runs `source` in a context's worklet scope, ahead of any node. */
export function preload(context, source) {
  return context.rawContext.audioWorklet.addModule(
    URL.createObjectURL(new Blob([source], { type: "text/javascript" })),
  );
}

/** A node of a preloaded processor, connected to the destination so that it runs. */
function createProbe(context, name) {
  const raw = context.rawContext;
  const node = raw instanceof BaseAudioContext ? new AudioWorkletNode(raw, name) : context.createAudioWorkletNode(name);
  node.connect(raw.destination);
  return node;
}

const RECORDER = `registerProcessor("recorder", class extends AudioWorkletProcessor {
  constructor() { super(); this.next = 0; }
  process([[samples]]) {
    const frame = Math.max(this.next, currentFrame);
    this.next = frame + 128;
    this.port.postMessage({ frame, samples: samples ? samples.slice() : [] });
    return true;
  }
});`;

/**
 * Runs `body` on a live context of its own. It gets a `tape` to connect nodes to, and `recordUntil(seconds)`, which gives
 * the tape's first channel from time 0. The test is skipped where the browser has no audio device to run on.
 */
export async function live(test, body, context = new Tone.Context()) {
  try {
    if (!(await starts(context))) return test.skip();
    await preload(context, RECORDER);
    const tape = createProbe(context, "recorder");
    const blocks = [];
    tape.port.onmessage = ({ data }) => blocks.push(data);
    async function recordUntil(seconds) {
      while ((blocks.at(-1)?.frame ?? 0) < seconds * context.sampleRate) await sleep(0.01);
      const recording = new Float32Array(blocks.at(-1).frame + 128);
      for (const { frame, samples } of blocks) recording.set(samples, frame);
      return recording;
    }
    await withContext(context, () => body({ context, tape, recordUntil }));
  } finally {
    await context.close();
    context.dispose();
  }
}

const METER = `registerProcessor("meter", class extends AudioWorkletProcessor {
  constructor() { super(); this.peaks = []; this.port.onmessage = () => this.port.postMessage(this.peaks); }
  process([channels]) {
    const step = Math.floor((100 * currentFrame) / sampleRate);
    let peak = this.peaks[step] ?? 0;
    for (const samples of channels) for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]));
    this.peaks[step] = peak;
    return true;
  }
});`;

/**
 * Makes `count` meters, so that many nodes can share one live take. A meter's `read()` resolves with a function that gives
 * the peak of its `input` between two times, to the nearest 10 ms.
 */
export async function createMeters(context, count) {
  await preload(context, METER);
  return Array.from({ length: count }, () => {
    const input = createProbe(context, "meter");
    async function read() {
      input.port.postMessage("read");
      const peaks = await new Promise((resolve) => (input.port.onmessage = ({ data }) => resolve(data)));
      return (from = 0, to = Infinity) =>
        peaks.slice(Math.round(100 * from), Math.round(100 * to)).reduce((a, b) => Math.max(a, b), 0);
    }
    return { input, read };
  });
}

/** Waits for the context's clock to reach `time`. */
export async function until(context, time) {
  while (context.currentTime < time) await sleep(0.01);
}

/** The messages given to `console.warn` while `body` ran. */
export async function warningsOf(body) {
  const { warn } = console;
  const warnings = [];
  console.warn = (message) => warnings.push(String(message));
  try {
    await body();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

/** For a live test that makes its own context. */
export async function hasAudioDevice() {
  const context = new AudioContext();
  try {
    return await starts(context);
  } finally {
    void context.close();
  }
}

/** Makes a context's worklets load no sooner than `gate` resolves. */
export function delayLoading(context, gate) {
  const { audioWorklet } = context.rawContext;
  const addModule = audioWorklet.addModule.bind(audioWorklet);
  audioWorklet.addModule = async (url) => {
    await gate;
    return addModule(url);
  };
}

/** The rejections that nobody handled while `body` ran. */
export async function strayRejections(body) {
  const reasons = [];
  const note = (event) => reasons.push(String(event.reason));
  addEventListener("unhandledrejection", note);
  try {
    await body();
    await sleep(0.05);
  } finally {
    removeEventListener("unhandledrejection", note);
  }
  return reasons;
}

/** A node's status, once no more than `processors` are left on its context. Two ports keep no order between them. */
export async function statusWith(node, processors) {
  let status = await node.status();
  for (let tries = 0; status.processors > processors && tries < 500; tries++) {
    await sleep(0.01);
    status = await node.status();
  }
  return status;
}
