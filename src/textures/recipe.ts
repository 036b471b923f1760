/** The data that describes a texture. docs/adding-a-texture.md walks through it. */

/**
 * Weights by name of control. A control is one of the texture's signals (counted from its default), a drift or a curve of
 * the same layer, or a one-off's `velocity` or `duration` (counted from 1).
 */
export type Weights = Readonly<Record<string, number>>;

/** `value`, moved by the weighted controls in octaves, and multiplied by the controls in `times`. */
export interface Amount {
  value: number;
  by?: Weights;
  times?: readonly string[];
}

/** An RMS level in dBFS, moved by the weighted controls in dB, and multiplied by the controls in `times`. */
export interface Level {
  db: number;
  by?: Weights;
  times?: readonly string[];
}

export type Points = readonly (readonly [number, number])[];

/** Each value is drawn from between these two, evenly on a logarithmic scale. */
export type Range = readonly [min: number, max: number];

interface Part {
  level: Level;
  /** From -1, left, to 1, right. */
  pan?: Weights;
}

interface Coloured {
  /** Pairs of Hz and dB per octave, so that pink noise is flat. It is silent beyond the ends. Only the shape counts. */
  colour: Points;
  /** Slides the colour, in octaves. */
  pitch?: Weights;
}

/** Continuous noise, wide or narrow. */
export interface BedRecipe extends Part, Coloured {}

/** A resonance that is blown, and can glide smoothly between the bands. */
export interface WhistleRecipe extends Part {
  hz: Amount;
  q: number;
}

/** Noise that starts at once and dies away. */
export interface BurstRecipe extends Coloured {
  /** How far each one's colour may slide either way. */
  octaves: number;
  /** The time constant of its amplitude. */
  seconds: Range;
  /** A quieter and slower part, which stands for the surroundings. */
  tail: readonly [db: number, seconds: number];
}

/** Sinusoids that start at once and die away. */
export interface RingRecipe {
  /** How many, on average. */
  count: number;
  hz: Range;
  /** The amplitude at the lowest frequency, against the hit's level, and how it changes with each octave. */
  db: number;
  dbPerOctave: number;
  /** A bubble's damping follows from its size, and its pitch rises. */
  q: number | "bubble";
}

/** One short event. Its `level` is that of the largest. */
export interface HitRecipe extends Part {
  /** Sizes follow a power law down to this far below the largest. */
  rangeDb: number;
  /** How far it may fall to either side of `pan`. */
  scatter: number;
  burst?: BurstRecipe;
  rings?: readonly RingRecipe[];
}

/** Hits at random times. */
export interface ShowerRecipe extends HitRecipe {
  perSecond: Amount;
  /** The share of hits that follow close on another, from the same place. */
  clustering?: number;
}

/** Wanders smoothly between -1 and 1, turning about `hz` times a second. At 0 Hz it is a constant, drawn for each gesture. */
export interface DriftRecipe {
  hz: Amount;
  times?: readonly string[];
}

export interface LayerRecipe {
  drifts?: Readonly<Record<string, DriftRecipe>>;
  beds?: readonly BedRecipe[];
  whistles?: readonly WhistleRecipe[];
  showers?: readonly ShowerRecipe[];
}

/** A layer with a beginning and an end. */
export interface GestureRecipe extends LayerRecipe {
  seconds: Amount;
  /** Controls that pass smoothly through pairs of progress, from 0 to 1, and value. */
  curves?: Readonly<Record<string, Points>>;
  /** Hits at the beginning. Their rings start on its very sample. */
  opening?: readonly HitRecipe[];
}

export interface TextureRecipe {
  /** What sounds all the time. */
  steady: LayerRecipe;
  /** A gesture that comes at irregular intervals, of which the signal named `period` is the mean. */
  recurring?: GestureRecipe;
  oneOff: GestureRecipe;
}
