import * as Tone from "tone";
import { SpectralSampler } from "tone-spectral";
import { offlineRace } from "../support/offline-race.js";

/** The milliseconds until a sampler can be played, and the longest that a timer was kept waiting meanwhile. */
async function load(create) {
  const start = performance.now();
  let [last, longestWait] = [start, 0];
  const timer = setInterval(() => {
    longestWait = Math.max(longestWait, performance.now() - last);
    last = performance.now();
  }, 1);
  await Promise.all([create().ready, Tone.loaded()]);
  clearInterval(timer);
  return { ms: performance.now() - start, longestWait };
}

export default async function (files) {
  const urlOf = (file) => URL.createObjectURL(new Blob([Uint8Array.from(atob(file), (byte) => byte.charCodeAt(0))]));
  const urls = Object.fromEntries(files.map((file, i) => [21 + 3 * i, urlOf(file)]));
  await Tone.getContext().rawContext.suspend();
  const tone = await load(() => new Tone.Sampler(urls));
  const kept = [];
  const create = () => kept[kept.push(new SpectralSampler(urls)) - 1];
  const [first, second] = [await load(create), await load(create)];
  const buffer = await Tone.ToneAudioBuffer.fromUrl(urls[60]);
  const chord = Array.from({ length: 16 }, (_, i) => Tone.mtof(59 + i / 8));
  const held = (Node) => ({
    seconds: 4,
    build: () => new Node({ C4: buffer }).toDestination().triggerAttack(chord, 0, 0.05),
  });
  const costs = await offlineRace({ ours: held(SpectralSampler), theirs: held(Tone.Sampler) });
  const waits = { longestWait: first.longestWait, toneWait: tone.longestWait };
  return { ...costs, ...waits, tone: tone.ms, first: first.ms, second: second.ms };
}
