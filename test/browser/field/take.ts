import { sources, subjects } from "../subjects/index.js";
import { render } from "../render.js";

export const SILENT = 1e-4;
export const AUDIBLE = 0.003;

/** One suite for each node. */
export function describeEachNode(title, body) {
  describe(title, () => subjects.forEach((subject) => describe(subject.name, () => body(subject))));
}

/** One suite for each node that has notes or starts. */
export function describeEachSource(title, body) {
  describe(title, () => sources.forEach((subject) => describe(subject.name, () => body(subject))));
}

/** Builds a node with a fixed seed that plays from 0.05 to 0.25 s. */
export function playNote({ create, play }, options = {}) {
  const node = create({ seed: 1, ...options }).toDestination();
  play(node, 0.05, 0.2);
  return node;
}

/** That note with nothing unusual about it, to hold other takes against. */
export const plainTake = async (subject) => (await render(0.3, () => playNote(subject))).left;
