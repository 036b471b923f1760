// Every node, with the least that a test must know to play it. The suites that apply to all nodes run over this list.
import { subjects as effects } from "./effects.js";
import { subjects as impacts } from "./impacts.js";
import { subjects as noise } from "./noise.js";
import { subjects as partials } from "./partials.js";
import { subjects as recordings } from "./recordings.js";
import { subjects as steps } from "./steps.js";
import { subjects as textures } from "./textures.js";

export interface Subject {
  name: string;
  /** It has an input and no notes, and what is played into it comes out `latency` later. */
  isEffect?: boolean;
  /** How many must play together for their chance events to even out within half a second. Default 4. */
  voicesToEvenOut?: number;
  create(options?: object);
  /** Makes it sound at once at `time`, both at 300-700 Hz and at 3-6 kHz, and fall silent within 0.3 s after `duration`. */
  play(node, time, duration: number): void;
  /** Its own signals, each with a value that is not the default. */
  signals: Record<string, number>;
  /** Its other options, each with a value that is not the default. */
  options: object;
}

export const subjects: Subject[] = [
  ...noise,
  ...impacts,
  ...steps,
  ...textures,
  ...partials,
  ...recordings,
  ...effects,
];

export const sources: Subject[] = subjects.filter(({ isEffect }) => !isEffect);
