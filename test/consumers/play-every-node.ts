// Renders every node to takes.json. It is bundled into a project, where Node runs it on a Web Audio package.
import { writeFileSync } from "node:fs";
import { subjects } from "../browser/subjects/index.js";
import * as Tone from "tone";

const RATE = 44100;

async function take({ create, play }, prepare = undefined) {
  const context = new Tone.OfflineContext(new OfflineAudioContext(2, 0.4 * RATE, RATE));
  Tone.setContext(context);
  const node = create({ seed: 1 }).toDestination();
  prepare?.(node);
  play(node, 0.1, 0.2);
  await node.ready;
  return Array.from((await context.render()).getChannelData(0));
}

const takes = {};
for (const subject of subjects) {
  takes[subject.name] = {
    // An effect is late by its latency, and may ring a little ahead of that.
    isEffect: subject.isEffect,
    plain: await take(subject),
    tilted: await take(subject, (node) => node.spectrum.tilt.setValueAtTime(-6, 0.01)),
  };
}
writeFileSync("takes.json", JSON.stringify(takes));
