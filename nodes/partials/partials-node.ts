import type { BaseContext, Param, Unit } from "tone";
import { checkChoice, checkObject, isList } from "../../src/math/checks.js";
import {
  type Breakpoints,
  type Keyframe,
  type Timbre,
  type TimbreOptions,
  amplitudesOf,
  checkSettings,
  compileTimbre,
  defaultSettings,
  defaultTimbre,
  editTimbre,
  ratiosOf,
} from "../../src/partials/checks.js";
import { defaultPatch } from "../../src/partials/presets/patch.js";
import { type PartialsPreset, patchNames, presetPatch } from "../../src/partials/presets/index.js";
import {
  PARTIALS_INFO,
  type PartialsConfig,
  type PartialsEvent,
  type PartialsSettings,
} from "../../src/partials/protocol.js";
import { WORKLET } from "../host/generated/partials.js";
import { NoteEnvelope, envelopeOption } from "../host/options/note-envelope.js";
import {
  type Alternatives,
  type Construction,
  type Option,
  type OptionTable,
  type PartialOptions,
  copyData,
  defaultsOf,
} from "../host/options/options.js";
import { toDuration, toTime } from "../host/options/units.js";
import { signalOptions } from "../host/signals/signal-param.js";
import type { Spectrum } from "../host/signals/spectrum.js";
import { SpectralNode } from "../host/spectral-node.js";
import type { PartialsOptions } from "./options.js";
import type { VoiceSound } from "./voice-sound.js";

function checkEngineSettings(context: BaseContext, options: object): Partial<PartialsSettings> {
  return checkSettings(options, (name, time) => toDuration(context, name, time));
}

/** A preset's lists are laid down first, so that a `partialCount` given with it can cut or pad them. */
function changeTimbre(timbre: Timbre, preset: PartialsPreset | undefined, given: Partial<TimbreOptions>): Timbre {
  return editTimbre(preset === undefined ? timbre : editTimbre(timbre, presetPatch(preset)), given);
}

/** What `PartialsSynth` and `PolyPartialsSynth` share: everything but how notes are played. */
export abstract class PartialsNode<Options extends PartialsOptions> extends SpectralNode<
  Options,
  PartialsEvent,
  VoiceSound
> {
  readonly envelope: NoteEnvelope;
  private timbre: Timbre;

  protected constructor(construction: Construction<Options>, monophonic: boolean) {
    const { options, given } = construction;
    const envelope = new NoteEnvelope(options.context, options.envelope);
    const timbre = changeTimbre(defaultTimbre(), options.preset, given as Partial<TimbreOptions>);
    const config: PartialsConfig = {
      ...defaultSettings(),
      ...checkEngineSettings(options.context, options),
      timbre: compileTimbre(timbre),
      monophonic,
    };
    super(construction, { info: PARTIALS_INFO, worklet: WORKLET, config });
    this.envelope = envelope;
    this.timbre = timbre;
    this.guardFields("envelope");
  }

  static override getDefaults(): PartialsOptions {
    return defaultsOf(PartialsNode.declareOptions());
  }

  /** The timbre and the engine's settings are checked in `prepareTogether`. */
  protected static override declareOptions(): OptionTable<PartialsOptions, PartialsNode<PartialsOptions>> {
    const patch = defaultPatch();
    // Default lists stay empty, so that they still follow `partialCount` in a copy.
    const ofTimbre = <Name extends keyof Timbre>(name: Name): Option<Timbre[Name], PartialsNode<PartialsOptions>> => ({
      default: defaultTimbre()[name],
      read: (node) => copyData(node.timbre[name]),
    });
    return {
      ...SpectralNode.declareOptions(),
      ...signalOptions(PARTIALS_INFO.signals, "detune", "inharmonicity", "bandwidth", "spread", "noise"),
      ...signalOptions(PARTIALS_INFO.signals, "vibrato", "vibratoRate", "jitter", "shimmer", "scoop", "unisonDetune"),
      ...signalOptions(PARTIALS_INFO.signals, "tremolo", "noiseResonance", "overblow"),
      preset: {
        default: "sawtooth",
        check: (name) => checkChoice("preset", name, patchNames()),
        implies: presetPatch,
      },
      partials: ofTimbre("partials"),
      partialCount: ofTimbre("partialCount"),
      ratios: ofTimbre("ratios"),
      phases: ofTimbre("phases"),
      deviation: ofTimbre("deviation"),
      phaseEnvelope: ofTimbre("phaseEnvelope"),
      envelope: envelopeOption(patch.envelope),
      keyframes: { default: patch.keyframes, check: copyData },
      evenLoudness: { default: patch.evenLoudness },
      unison: { default: patch.unison },
      chirps: { default: defaultSettings().chirps },
      noiseSpectrum: {
        default: patch.noiseSpectrum,
        read: (node) => node.noiseSpectrum.get(),
        prepare: (node, options) => node.noiseSpectrum.prepare(options),
      },
    };
  }

  /** The names that `preset` takes. */
  static get presets(): PartialsPreset[] {
    return patchNames();
  }

  /** The stiffness B of a string, whose nth partial lies at n√(1 + Bn²), scaled so that the first stays on the note. */
  get inharmonicity(): Param<"normalRange"> {
    return this.signals.param("inharmonicity");
  }

  /** The share of each partial's power that is spread into a narrow band of noise about it. */
  get bandwidth(): Param<"normalRange"> {
    return this.signals.param("bandwidth");
  }

  /** The width in Hz of the noise that `bandwidth` makes: a few for a chorus, tens for breath. */
  get spread(): Param<"positive"> {
    return this.signals.param("spread");
  }

  /** The level of the noise part. At 1, with a flat `noiseSpectrum`, it is white and near -18 dBFS. */
  get noise(): Param<"gain"> {
    return this.signals.param("noise");
  }

  /** Shapes the noise part, as `spectrum` does the partials. */
  get noiseSpectrum(): Spectrum {
    return this.extraSpectra.noiseSpectrum;
  }

  /** The depth in cents of each voice's own vibrato, which grows over a note's first 0.3 s. */
  get vibrato(): Param<"cents"> {
    return this.signals.param("vibrato");
  }

  /** Hz. Each note differs from it by up to 6%. */
  get vibratoRate(): Param<"positive"> {
    return this.signals.param("vibratoRate");
  }

  /** How deeply the partials swell and fade at `vibratoRate`. The lowest three move less. */
  get tremolo(): Param<"normalRange"> {
    return this.signals.param("tremolo");
  }

  /** Gathers the noise part about the note's harmonics, as a pipe does breath. */
  get noiseResonance(): Param<"normalRange"> {
    return this.signals.param("noiseResonance");
  }

  /** Hz, or 0 for none. A higher note is a harmonic of a longer pipe, and `noiseResonance` follows that pipe. */
  get overblow(): Param<"positive"> {
    return this.signals.param("overblow");
  }

  /** How far each voice's pitch wanders at random, in cents RMS. */
  get jitter(): Param<"cents"> {
    return this.signals.param("jitter");
  }

  /** How deeply each partial swells and fades by itself. The lowest three move less. */
  get shimmer(): Param<"normalRange"> {
    return this.signals.param("shimmer");
  }

  /** A note that starts from silence begins this many cents flat, and slides into tune in about 0.15 s. */
  get scoop(): Param<"cents"> {
    return this.signals.param("scoop");
  }

  /** Cents between the flattest and the sharpest of the `unison` voices. */
  get unisonDetune(): Param<"cents"> {
    return this.signals.param("unisonDetune");
  }

  /** Voices for each note, from 1 to 8, each with its own vibrato, jitter and shimmer. Sounding notes keep theirs. */
  get unison(): number {
    return this.options.unison;
  }
  set unison(unison: number) {
    this.setOption("unison", unison);
  }

  /** The last preset chosen. Setting one replaces the whole sound. */
  get preset(): PartialsPreset {
    return this.options.preset;
  }
  set preset(preset: PartialsPreset) {
    this.setOption("preset", preset);
  }

  /** Linear amplitudes, scaled down together if they could clip. What is read is a copy. */
  get partials(): number[] {
    return amplitudesOf(this.timbre);
  }
  set partials(partials: TimbreOptions["partials"]) {
    this.setOption("partials", partials);
  }

  /** Up to 16,384. Setting it cuts or pads the lists. */
  get partialCount(): number {
    return this.timbre.partialCount;
  }
  set partialCount(partialCount: number) {
    this.setOption("partialCount", partialCount);
  }

  /** Frequencies relative to the note. */
  get ratios(): number[] {
    return ratiosOf(this.timbre);
  }
  set ratios(ratios: TimbreOptions["ratios"]) {
    this.setOption("ratios", ratios);
  }

  /** Radians of a sine at the start of each note; empty if all are 0. */
  get phases(): number[] | "random" {
    return copyData(this.timbre.phases);
  }
  set phases(phases: TimbreOptions["phases"]) {
    this.setOption("phases", phases);
  }

  /** Cents over harmonic number. */
  get deviation(): Breakpoints {
    return copyData(this.timbre.deviation);
  }
  set deviation(deviation: Breakpoints) {
    this.setOption("deviation", deviation);
  }

  /** Radians over harmonic number, added to `phases`. */
  get phaseEnvelope(): Breakpoints {
    return copyData(this.timbre.phaseEnvelope);
  }
  set phaseEnvelope(phaseEnvelope: Breakpoints) {
    this.setOption("phaseEnvelope", phaseEnvelope);
  }

  /** Spectral envelopes at times from the start of each note, interpolated. They act on top of `spectrum`. */
  get keyframes(): Keyframe<Unit.Time>[] {
    return copyData(this.options.keyframes);
  }
  set keyframes(keyframes: Keyframe<Unit.Time>[]) {
    this.setOption("keyframes", keyframes);
  }

  /** Holds every note at one power, whatever `partials` and `spectrum` leave of it. */
  get evenLoudness(): boolean {
    return this.options.evenLoudness;
  }
  set evenLoudness(evenLoudness: boolean) {
    this.setOption("evenLoudness", evenLoudness);
  }

  /** False holds frequencies constant within a frame, which is cheaper and roughens fast glides. */
  get chirps(): boolean {
    return this.options.chirps;
  }
  set chirps(chirps: boolean) {
    this.setOption("chirps", chirps);
  }

  /** From `time`, morphs to new amplitudes, or to any of the options that describe the partials. */
  setPartials(
    partials: TimbreOptions["partials"] | Partial<TimbreOptions>,
    time?: Unit.Time,
    rampTime: Unit.Time = 0,
  ): this {
    const timbre = editTimbre(this.timbre, isList(partials) ? { partials } : checkObject("partials", partials));
    const start = time === undefined ? undefined : toTime(this.context, "time", time);
    this.sendTimbre(timbre, start, toDuration(this.context, "rampTime", rampTime));
    return this;
  }

  protected override toneAlternatives(): Alternatives {
    return { oscillator: "Use preset, or partials and partialCount, for its waveform, and unison for a fat one." };
  }

  protected override prepareTogether(changes: Partial<Options>, given: PartialOptions<Options>): () => void {
    const timbre = changeTimbre(this.timbre, changes.preset, given as Partial<TimbreOptions>);
    const settings = checkEngineSettings(this.context, changes);
    return () => {
      for (const [name, value] of Object.entries(settings))
        this.link.change(name, { type: "event", event: { type: "settings", settings: { [name]: value } } });
      if (Object.keys(timbre).some((name) => name in changes)) this.sendTimbre(timbre, undefined, 0);
    };
  }

  private sendTimbre(timbre: Timbre, time: number | undefined, rampSeconds: number): void {
    const event: PartialsEvent = { type: "timbre", timbre: compileTimbre(timbre), rampSeconds };
    this.link.change("timbre", { type: "event", event }, time, rampSeconds);
    this.timbre = timbre;
  }
}
