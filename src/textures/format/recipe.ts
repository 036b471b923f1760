// The recipe format: the data that describes a texture. docs/adding-a-texture.md explains it, and gives the limits.

/**
 * Weights by name of control. A control is one of the texture's signals (counted from its default), a drift or a curve of
 * the same layer, a one-off's `velocity` or `duration` (counted from 1), or `fixed`, whose weight is added as it is.
 */
export type Weights = Readonly<Record<string, number>>;

/** `value`, moved by the weighted controls in octaves, and multiplied by the controls in `times`. */
export interface Amount {
  value: number;
  by?: Weights;
  times?: string[];
}

/** An RMS level in dBFS, moved by the weighted controls in dB, and multiplied by the controls in `times`. */
export interface Level {
  db: number;
  by?: Weights;
  times?: string[];
  /** The level that `by` approaches and never passes, however its controls add up. */
  maxDb?: number;
}

export type Points = [number, number][];

/** Each value is drawn from between these two, evenly on a logarithmic scale. */
export type Range = [min: number, max: number];

export interface PartRecipe {
  level: Level;
  /** From -1, left, to 1, right. */
  pan?: Weights;
}

export interface ColourRecipe {
  /** Pairs of Hz and dB per octave, so that pink noise is flat. It is silent beyond the ends. Only the shape counts. */
  colour: Points;
  /** Slides the colour, in octaves. */
  pitch?: Weights;
}

/** Continuous noise, wide or narrow. */
export interface BedRecipe extends PartRecipe, ColourRecipe {}

/** A resonator that is driven by noise, and can glide smoothly between the bands. */
export interface WhistleRecipe extends PartRecipe {
  hz: Amount;
  q: number;
}

/** Noise that starts suddenly and dies away. */
export interface BurstRecipe extends ColourRecipe {
  /** How far each one's colour may slide either way. */
  octaves: number;
  /** The time constant of its amplitude. */
  seconds: Range;
  /** A quieter and slower part, which stands for the surroundings. */
  tail: [db: number, seconds: number];
  /** How long its amplitude takes to rise, before it starts to die away. Default 0. */
  riseSeconds?: number;
  /** Gives each one a spectrum of its own: the standard deviation of each third octave's level, in dB. Default 0. */
  rippleDb?: number;
  /** The standard deviation of each one's tilt, in dB per octave. Default 0. */
  tiltDb?: number;
}

/** Sinusoids that start at once and die away. */
export interface RingRecipe {
  /** How many, on average. */
  count: number;
  hz: Range;
  /** Slides `hz`, in octaves. */
  pitch?: Weights;
  /** The amplitude at the lowest frequency, against the hit's level, and how it changes with each octave. */
  db: number;
  dbPerOctave: number;
  /** A bubble's damping follows from its size, and its pitch rises. */
  q: number | "bubble";
  /** The share of bubbles that rise, as those near the surface do. Default 1. */
  rising?: number;
}

/** One short event. Its `level` is that of the largest, before `spreadDb`. */
export interface HitRecipe extends PartRecipe {
  /** The name under which `onevent` reports it. Without one it is not reported. */
  type?: string;
  /** Sizes follow a power law down to this far below the largest. */
  rangeDb: number;
  /** The standard deviation of a further change in size, which is normal in dB and ends at three deviations. Default 0. */
  spreadDb?: number;
  /** How far it may fall to either side of `pan`. */
  scatter: number;
  burst?: BurstRecipe;
  rings?: RingRecipe[];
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
  times?: string[];
}

/** A moment that `onevent` reports, at the `level` and `pan` given here. It makes no sound of its own. */
export interface MarkRecipe extends PartRecipe {
  type: string;
  /** It comes each time that this control peaks above 0. Left out, it comes as the layer begins. */
  peakOf?: string;
}

/** The air between the listener and a layer, which absorbs high frequencies. */
export interface AirRecipe {
  metres: Amount;
  /** How fast that grows through a gesture. */
  metresPerSecond?: number;
}

export interface LayerRecipe {
  drifts?: Record<string, DriftRecipe>;
  beds?: BedRecipe[];
  whistles?: WhistleRecipe[];
  showers?: ShowerRecipe[];
  marks?: MarkRecipe[];
  air?: AirRecipe;
}

/** A layer with a beginning and an end. */
export interface GestureRecipe extends LayerRecipe {
  seconds: Amount;
  /** Controls that pass smoothly through pairs of progress, from 0 to 1, and value. */
  curves?: Record<string, Points>;
  /** Hits at the beginning. Their rings start on its very sample. */
  opening?: HitRecipe[];
}

/** A gesture that comes with the start and then at intervals, of which the signal named `period` is the mean. */
export interface RecurringRecipe extends GestureRecipe {
  /** The shortest interval, as a share of the mean: from 0, at random, to 1, like clockwork. Default 0.65. */
  regularity?: number;
}

export interface SignalRecipe {
  default: number;
  min: number;
  max: number;
  /** The Tone unit, which decides how `rampTo` curves and whether times and notes are read. Default `"number"`. */
  units?: "number" | "normalRange" | "positive" | "gain" | "cents" | "frequency" | "time";
  /** Weights count it in octaves from its default, as suits a distance or a pitch. */
  inOctaves?: boolean;
}

export interface TextureRecipe {
  /** The version of the format. */
  version: 1 | 2;
  /** Its signals besides `intensity` and `width`, which every texture has. */
  signals?: Record<string, SignalRecipe>;
  /** Values of signals, by name of preset. Those left out take their defaults. */
  presets?: Record<string, Record<string, number>>;
  /**
   * In dBFS, the peak at which a limiter holds `steady` and `recurring`. It rises in step with a `"gain"` signal that is
   * set above 1, its default and every preset's value. Default 12.
   */
  maxPeakDb?: number;
  /** What sounds all the time. */
  steady?: LayerRecipe;
  recurring?: RecurringRecipe;
  /** What `trigger` plays. */
  oneOff?: GestureRecipe;
}
