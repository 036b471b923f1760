// The recipe format in its long form: the data that describes a texture. docs/adding-a-texture.md explains it.
// The JSON Schema is built from this file, and takes its limits from the words "From a to b", "Up to n" and "Default".

/**
 * Weights by name of control. A control is one of the texture's signals (counted from its default), a drift or a curve of
 * the same layer, a one-off's `velocity` or `duration` (counted from 1), or `fixed`, whose weight is added as it is.
 */
export type Weights = Readonly<Record<string, number>>;

/** `value`, moved by the weighted controls in octaves, and multiplied by the controls in `times`. */
export interface Amount {
  /** What it is while the controls are at rest. */
  value: number;
  /** Controls that move it, in octaves. */
  by?: Weights;
  /** Controls that multiply it. Up to 6. */
  times?: string[];
}

/** An RMS level in dBFS, moved by the weighted controls in dB, and multiplied by the controls in `times`. */
export interface Level {
  /** What it is while the controls are at rest. From -120 to 0. */
  db: number;
  /** Controls that move it, in dB. */
  by?: Weights;
  /** Controls that multiply its amplitude. Up to 6. */
  times?: string[];
  /** The level that `by` approaches and never passes, however its controls add up. From -120 to 12. */
  maxDb?: number;
}

export type Points = [number, number][];

/** Each value is drawn from between these two, evenly on a logarithmic scale. */
export type Range = [min: number, max: number];

export interface PartRecipe {
  /** How loud it is, in dBFS. */
  level: Level;
  /** Its place between -1, left, and 1, right. */
  pan?: Weights;
}

export interface ColourRecipe {
  /**
   * Pairs of Hz and dB per octave, so that pink noise is flat. It is silent beyond the ends. Only the shape counts.
   * From -120 to 120.
   */
  colour: Points;
  /** Slides the colour, in octaves. */
  pitch?: Weights;
}

/** Continuous noise, wide or narrow. */
export interface BedRecipe extends PartRecipe, ColourRecipe {}

/** A resonator that is driven by noise, and can glide smoothly between the bands. */
export interface WhistleRecipe extends PartRecipe {
  /** Its pitch. From 20 to 20000. */
  hz: Amount;
  /** Its pitch divided by its bandwidth. From 0.5 to 2000. */
  q: number;
}

/** Noise that starts suddenly and dies away. */
export interface BurstRecipe extends ColourRecipe {
  /** How far each one's colour may slide either way. From 0 to 4. Default 0. */
  octaves: number;
  /** The time constant of its amplitude. From 0.0001 to 2. */
  seconds: Range;
  /** A quieter and slower part, which stands for the surroundings: its level in dB and its time constant. Default none. */
  tail: [db: number, seconds: number];
  /** How long its amplitude takes to rise, before it starts to die away. From 0 to 2. Default 0. */
  riseSeconds?: number;
  /** Gives each one a spectrum of its own: the standard deviation of each third octave, in dB. From 0 to 12. Default 0. */
  rippleDb?: number;
  /** The standard deviation of each one's tilt, in dB per octave. From 0 to 6. Default 0. */
  tiltDb?: number;
}

/** Sinusoids that start at once and die away. */
export interface RingRecipe {
  /** How many, on average. From 0 to 12. Default 1. */
  count: number;
  /** Their pitches. From 20 to 20000. */
  hz: Range;
  /** Slides `hz`, in octaves. */
  pitch?: Weights;
  /** The amplitude at the lowest frequency, against the hit's level. From -120 to 12. Default 0. */
  db: number;
  /** How the amplitude changes with each octave above that. From -24 to 3. Default 0. */
  dbPerOctave: number;
  /** It falls by 60 dB in 2.2 q / hz seconds. A bubble's damping follows from its size, and its pitch rises. From 0.5 to 2000. */
  q: number | "bubble";
  /** The share of bubbles that rise, as those near the surface do. From 0 to 1. Default 1. */
  rising?: number;
}

/** What a hit sounds like. It needs a burst, rings or both. */
export interface HitSoundRecipe {
  /** Sizes follow a power law down to this far below the largest. From 0 to 60. Default 0. */
  rangeDb: number;
  /** The standard deviation of a further change in size, which is normal in dB. From 0 to 20. Default 0. */
  spreadDb?: number;
  burst?: BurstRecipe;
  /** Sets of sinusoids that die away. Up to 3. */
  rings?: RingRecipe[];
}

/** One short event. Its `level` is that of the largest, before `spreadDb`. */
export interface HitRecipe extends PartRecipe, HitSoundRecipe {
  /** The name under which `onevent` reports it. Without one it is not reported. */
  type?: string;
  /** How far it may fall to either side of `pan`. From 0 to 1. Default 0. */
  scatter: number;
}

/** A hit at a set moment of a gesture. */
export interface TimedHitRecipe extends HitRecipe {
  /** Seconds after the gesture begins. From 0 to 600. Default 0. */
  at?: Amount;
}

/** Hits at random times. */
export interface ShowerRecipe extends HitRecipe {
  /** The mean number of hits in a second. From 0 to 8000. */
  perSecond: Amount;
  /** The share of hits that follow close on another, from the same place. From 0 to 0.9. Default 0. */
  clustering?: number;
}

/** Cuts a tone into pulses. */
export interface PulsesRecipe {
  /** From 0.1 to 1000. */
  perSecond: Amount;
  /** The share of the time that a pulse lasts. From 0.02 to 1. Default 0.6. */
  duty?: number;
  /** The share of a pulse in which it rises. It falls for the rest. From 0.01 to 0.99. Default 0.5. */
  rise?: number;
  /** At 1 there is silence between pulses, and at 0 there are none. From 0 to 1. Default 1. */
  depth?: number;
  /** How far the pitch slides through each pulse. From -1 to 1. Default 0. */
  octaves?: number;
}

/** A regular swing of pitch. */
export interface VibratoRecipe {
  /** From 0.1 to 300. */
  hz: number;
  /** How far it swings either way. From 0 to 1. */
  octaves: number;
}

/** A random wander of pitch and level. */
export interface FlutterRecipe {
  /** How often it turns. From 0.1 to 300. */
  hz: number;
  /** How far the pitch may go either way. From 0 to 1. Default 0. */
  octaves?: number;
  /** How far the level may go either way. From 0 to 24. Default 0. */
  db?: number;
}

/** Spreads a tone and each of its harmonics into a band of noise. */
export interface NoiseRecipe {
  /** The share of the power that is noise. From 0 to 1. */
  share: number;
  /** The width of the band, 10 dB down. From 10 to 8000. */
  hz: number;
}

/** What a tone or a syllable sounds like. */
export interface TimbreRecipe {
  /** Pairs of progress, between 0 and 1, and octaves, joined by straight lines. From -4 to 4. */
  glide?: Points;
  /** Pairs of progress, between 0 and 1, and amplitude, joined smoothly. From 0 to 1. */
  envelope?: Points;
  /** The levels in dB of the second harmonic, the third and so on, against the first. Up to 15. From -120 to 40. */
  harmonics?: number[];
  pulses?: PulsesRecipe;
  vibrato?: VibratoRecipe;
  flutter?: FlutterRecipe;
  noise?: NoiseRecipe;
}

/** A sinusoid and its harmonics. Its `level` is that at the top of its envelope and its pulses. */
export interface ToneRecipe extends PartRecipe, TimbreRecipe {
  /** Its pitch. From 20 to 20000. */
  hz: Amount;
  /** Seconds after its layer begins. From 0 to 600. Default 0. */
  at?: Amount;
  /** How long it lasts. Left out, it lasts to the end of its layer. From 0.001 to 600. */
  seconds?: Amount;
}

/** One note of a caller's phrase. Its ranges are drawn once for each phrase in the caller's stock. */
export interface SyllableRecipe extends TimbreRecipe {
  /** Its pitch. From 20 to 20000. */
  hz: Range;
  /** How long it lasts. From 0.002 to 60. */
  seconds: Range;
  /** The seconds of silence after it. From 0.001 to 60. Default 0.02. */
  gap?: Range;
  /** Its level, against the caller's. From -60 to 12. Default 0. */
  db?: number;
  /** How many times in a row it is sung. From 1 to 500. Default 1. */
  repeats?: Range;
  /** How much higher each repeat is than the last. From -1 to 1. Default 0. */
  stepOctaves?: number;
  /** How much louder each repeat is than the last. From -12 to 12. Default 0. */
  stepDb?: number;
  /** `glide` is scaled by 1, plus or minus up to this. Above 1 it can turn upside down. From 0 to 2. Default 0. */
  glideSpread?: number;
}

/** A stretch of a phrase. */
export interface SectionRecipe {
  /** How many syllables are picked for it. From 1 to 32. Default 1. */
  count?: Range;
  /** What they are picked from. Up to 12. */
  syllables: SyllableRecipe[];
}

/** Each caller calls for a while, and then rests. */
export interface BoutRecipe {
  /** How long it calls. From 0.1 to 600. */
  seconds: Range;
  /** How long it rests, on average. From 0 to 600. */
  restSeconds: Amount;
}

/** Callers of one kind. Each keeps its own place, distance, pitch, tempo and stock of phrases. */
export interface CallerRecipe extends PartRecipe {
  /** The name under which `onevent` reports each call. Without one they are not reported. */
  type?: string;
  /** How many are calling. A fraction is one more, who calls for that share of the time. From 0 to 32. */
  count: Amount;
  /** How often each one calls. From 0 to 50. */
  perSecond: Amount;
  /** The shortest interval, as a share of the mean: 0 is at random, and 1 like clockwork. From 0 to 1. Default 0.65. */
  regularity?: number;
  bout?: BoutRecipe;
  /** How far each may be to either side of `pan`. From 0 to 1. Default 1. */
  scatter?: number;
  /** The first is at `level`. The second is this much quieter, the fourth twice this, and so on. From 0 to 12. Default 3. */
  falloffDb?: number;
  /** Slides the pitch of them all, in octaves. */
  pitch?: Weights;
  /** How far each one's own pitch may lie either way, in octaves. From 0 to 2. Default 0.1. */
  pitchSpread?: number;
  /** Speeds up the syllables and gaps of them all, in octaves. */
  tempo?: Weights;
  /** How far each one's own rate of calls, syllables and pulses may lie either way, in octaves. From 0 to 2. Default 0.1. */
  tempoSpread?: number;
  /** The sections that a call is made of, in order. Up to 8. */
  phrase?: SectionRecipe[];
  /** How many phrases each one knows. From 1 to 32. Default 4. */
  stock?: number;
  /** How much a phrase changes each time that it is sung. From 0 to 1. Default 0.5. */
  variation?: number;
  /** A hit at the start of each call, such as a clap. */
  hit?: HitSoundRecipe;
  /** Controls that wander, by name. Up to 16. */
  drifts?: Record<string, DriftRecipe>;
  air?: AirRecipe;
}

/** Wanders smoothly between -1 and 1, turning about `hz` times a second. At 0 Hz it is a constant, drawn for each gesture. */
export interface DriftRecipe {
  /** How often it turns. From 0 to 90. */
  hz: Amount;
  /** Controls that multiply it. Up to 6. */
  times?: string[];
}

/** A moment that `onevent` reports, at the `level` and `pan` given here. It makes no sound of its own. */
export interface MarkRecipe extends PartRecipe {
  /** The name under which it is reported. */
  type: string;
  /** It comes each time that this control peaks above 0. Left out, it comes as the layer begins. */
  peakOf?: string;
}

/** The air between the listener and a layer, which absorbs high frequencies. */
export interface AirRecipe {
  /** From 0 to 100000. */
  metres: Amount;
  /** How fast that grows through a gesture. From 0 to 1000. Default 0. */
  metresPerSecond?: number;
}

/** The reverberation of tones and of callers' phrases. */
export interface ReverbRecipe {
  /** Its level, against the direct sound. From -60 to 12. */
  db: number;
  /** The time in which it falls by 60 dB. From 0.1 to 5. */
  seconds: number;
}

export interface LayerRecipe {
  /** Controls that wander, by name. Up to 16. */
  drifts?: Record<string, DriftRecipe>;
  /** Continuous noise. Up to 12. */
  beds?: BedRecipe[];
  /** Narrow noise that can glide. Up to 6. */
  whistles?: WhistleRecipe[];
  /** Sinusoids with harmonics. Up to 6. */
  tones?: ToneRecipe[];
  /** Hits at random times. Up to 8. */
  showers?: ShowerRecipe[];
  /** Silent moments for `onevent`. Up to 4. */
  marks?: MarkRecipe[];
  air?: AirRecipe;
}

/** A layer with a beginning and an end. */
export interface GestureRecipe extends LayerRecipe {
  /** How long it lasts. From 0.001 to 600. */
  seconds: Amount;
  /** Controls that pass smoothly through pairs of progress, between 0 and 1, and value. Up to 16. From -100 to 100. */
  curves?: Record<string, Points>;
  /** Hits at the beginning, or at set moments after it. Their rings start on the very sample. Up to 16. */
  opening?: TimedHitRecipe[];
}

/** A gesture that comes with the start and then at intervals, of which the signal named `period` is the mean. */
export interface RecurringRecipe extends GestureRecipe {
  /** The shortest interval, as a share of the mean: 0 is at random, and 1 like clockwork. From 0 to 1. Default 0.65. */
  regularity?: number;
}

/** A gesture that recurs on a clock of its own. */
export interface RhythmRecipe extends GestureRecipe {
  /** How often it comes. It can follow the signals and the drifts of `steady`. From 0 to 50. */
  perSecond: Amount;
  /** The shortest interval, as a share of the mean: 0 is at random, and 1 like clockwork. From 0 to 1. Default 1. */
  regularity?: number;
  /** The share of an interval that passes between the start and the first one. From 0 to 1. Default 0. */
  offset?: number;
}

export interface SignalRecipe {
  /** Its value at first, from which weights count it. From -1000000 to 1000000. */
  default: number;
  /** From -1000000 to 1000000. */
  min: number;
  /** From 0 to 1000000. */
  max: number;
  /** The Tone unit, which decides how `rampTo` curves and whether times and notes are read. Default `"number"`. */
  units?: "number" | "normalRange" | "positive" | "gain" | "cents" | "frequency" | "time";
  /** Weights count it in octaves from its default, as suits a distance or a pitch. */
  inOctaves?: boolean;
}

/** A texture for tone-spectral's `CustomTexture`. */
export interface TextureRecipe {
  /** The address of the JSON Schema, for an editor. It has no effect on the sound. */
  $schema?: string;
  /** The version of the format. Write 2. */
  version: 1 | 2;
  /** Its signals besides `intensity` and `width`, which every texture has. Up to 16. */
  signals?: Record<string, SignalRecipe>;
  /** Values of signals, by name of preset. Those left out take their defaults. Up to 64. */
  presets?: Record<string, Record<string, number>>;
  /**
   * In dBFS, the peak at which a limiter holds what is started and, in version 2, the one-offs too.
   * It rises in step with a `"gain"` signal that is
   * set above 1, its default and every preset's value. From -60 to 12. Default 12.
   */
  maxPeakDb?: number;
  /** What sounds all the time. */
  steady?: LayerRecipe;
  recurring?: RecurringRecipe;
  /** Gestures that recur, each on its own clock. Up to 6. */
  rhythms?: RhythmRecipe[];
  /** Animals or people, by kind. Up to 8. */
  callers?: CallerRecipe[];
  reverb?: ReverbRecipe;
  /** What `trigger` plays. Without it, `trigger` makes one of the callers call. */
  oneOff?: GestureRecipe;
}
