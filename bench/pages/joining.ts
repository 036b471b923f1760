import * as Tone from "tone";
import * as Spectral from "tone-spectral";
import { subjects } from "../../test/browser/subjects/index.js";
import { harmonicTracks, whiteNoise } from "../../test/support/recorded.js";

const sleep = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));

export const names = subjects.map(({ name }) => name);

/** A piece that has a worklet playing, and none of ours. */
export async function startPiece() {
  const live = new AudioContext({ sampleRate: 44100 });
  Tone.setContext(live);
  const source = `registerProcessor("piece", class extends AudioWorkletProcessor { process() { return true; } });`;
  await live.audioWorklet.addModule(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
  new Tone.Oscillator().start().connect(new AudioWorkletNode(live, "piece").connect(live.destination));
  await live.resume();
  await sleep(1);
}

export async function join(name) {
  const { create, play } = subjects.find((subject) => subject.name === name);
  const node = create().toDestination();
  play(node, Tone.now(), 0.7);
  await node.ready;
  await sleep(0.9);
}

/** Thirty partials at a time, noise in 40 bands and eight transients a second. */
function denseModel(seconds) {
  const tracks = harmonicTracks(220, 30, 2).map((track) => ({
    times: Float64Array.from(track.times),
    frequencies: Float32Array.from(track.frequencies),
    amplitudes: Float32Array.from(track.amplitudes),
  }));
  const later = (by) => tracks.map((track) => ({ ...track, times: track.times.map((time) => time + by) }));
  const samples = whiteNoise(800);
  return {
    duration: seconds,
    tracks: Array.from({ length: seconds / 2 }, (_, lap) => later(2 * lap)).flat(),
    noise: {
      edges: Array.from({ length: 41 }, (_, band) => 50 * 1.16 ** band),
      interval: 0.006,
      levels: new Float32Array(40 * Math.ceil(seconds / 0.006)).fill(0.003),
    },
    transients: Array.from({ length: 8 * seconds }, (_, i) => ({ time: i / 8, sampleRate: 44100, samples })),
  };
}

let node, long;

export async function startPlaying(name) {
  node = new Spectral[name](denseModel(4)).toDestination().start();
  long = denseModel(600);
  await sleep(3);
}

export async function loadLong() {
  node.model = long;
  await node.status();
  await sleep(1);
}
