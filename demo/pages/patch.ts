import * as Tone from "tone";
import * as Spectral from "tone-spectral";
import { output } from "../audio/output.js";
import { inspect } from "../audio/inspect.js";
import { formatJson } from "../editor/json-text.js";
import { notify } from "../ui/dom.js";
import { hzAt } from "../ui/spectrogram.js";
import type { Instrument } from "./instruments.js";
import { type Settings, nest } from "./settings.js";
import { LOAD_MODEL, optionsCode, snippet } from "./snippet.js";

/** The points of a drawn spectral envelope. */
export const ENVELOPE_HZ: number[] = Array.from({ length: 25 }, (_, point) => Math.round(hzAt(point / 24)));

/** What a sounding node keeps when a preset replaces the rest. */
const KEPT_OPTIONS: string[] = ["model", "url", "urls", "morphTarget", "recipe", "onerror"];
/** The settings that are no options of a node. */
export const PAGE_SETTINGS: string[] = ["reverb", "drawn"];
/** Longer than Tone's look-ahead and a texture's fade together. */
const FADE_MILLIS: number = 400;

type AnyNode = Spectral.NoiseBandSynth;

/** An instrument with the user's settings: as a sounding node, as options, and as code. */
export class Patch {
  model: Spectral.SoundModel | undefined;
  /** What the model was made of, which a sampler plays in its place. */
  audio: Tone.ToneAudioBuffer | undefined;
  morphTarget: Spectral.SoundModel | undefined;
  recipe: Spectral.RecipeInput | undefined;
  private live: { node: AnyNode; reverb: Tone.Reverb } | undefined;

  constructor(
    private readonly instrument: Instrument,
    public settings: Settings,
    private readonly destination: () => Tone.InputNode = output,
  ) {}

  /** The sounding node, made on first use. The page knows which class it is. */
  node<Node = AnyNode>(): Node {
    if (!this.live) {
      const reverb = new Tone.Reverb({ decay: 3, wet: this.reverb }).connect(this.destination());
      this.live = { reverb, node: this.createSounding().connect(reverb) };
    }
    return this.live.node as Node;
  }

  /** The sounding node, if there is one. */
  get sounding(): unknown {
    return this.live?.node;
  }

  /** Reads from a silent node with these settings. */
  inspect<Result>(read: (node: AnyNode) => Result): Result {
    return inspect((context) => this.create({ context }), read);
  }

  get reverb(): number {
    return Number(this.settings.reverb ?? this.instrument.opening?.reverb ?? 0);
  }

  change(path: string, value: unknown): void {
    this.settings[path] = value;
    this.live?.node.set(Patch.toOptions({ [path]: value }));
    this.live?.reverb.set({ wet: this.reverb });
  }

  replace(settings: Settings): void {
    this.settings = settings;
    const options = Object.entries(this.inspect((node) => node.get()));
    this.live?.node.set(Object.fromEntries(options.filter(([name]) => !KEPT_OPTIONS.includes(name))));
    this.live?.reverb.set({ wet: this.reverb });
  }

  /** Fades out the sounding texture, and puts a stopped one in its place, for an option that cannot be set. */
  remake(): void {
    if (!this.live) return;
    const old = this.live.node.stop();
    setTimeout(() => old.dispose(), FADE_MILLIS);
    this.live.node = this.createSounding().connect(this.live.reverb);
  }

  silence(): void {
    this.live?.node.dispose();
    this.live?.reverb.dispose();
    this.live = undefined;
  }

  code(): string {
    const { className, played } = this.instrument;
    const hasModel = played === "recording" || played === "sampler";
    const isNamedByPage = className.endsWith("Texture") || played === "input" || played === "sampler";
    const name = played === "recording" ? "player" : isNamedByPage ? this.instrument.id : "synth";
    const options = { ...this.options(), ...(this.morphTarget && { morphTarget: "target.tsm" }) };
    const parameters = [hasModel && "model", this.recipe && "recipe", optionsCode(options)].filter(Boolean).join(", ");
    return snippet(hasModel ? [className, "loadModel"] : [className], [
      hasModel && LOAD_MODEL,
      // `$schema` is the one field that holds free text, and a program has no use for it.
      Boolean(this.recipe) && `const recipe = ${formatJson({ ...this.recipe, $schema: undefined })};`,
      Boolean(this.audio) && "// Give the recording itself in place of the model to keep its attack and its stereo.",
      Boolean(this.morphTarget) && "// target.tsm is the other sound, saved in the same way.",
      this.reverb > 0 && `const reverb = new Tone.Reverb({ decay: 3, wet: ${this.reverb} }).toDestination();`,
      `const ${name} = new ${className}(${parameters})${this.reverb > 0 ? ".connect(reverb)" : ".toDestination()"};`,
      Patch.playCode(played, name),
    ]);
  }

  private static playCode(played: Instrument["played"], name: string): string {
    if (name === "vocoder")
      return `new Tone.FatOscillator("A2", "sawtooth").connect(vocoder.carrier).start();
// Or a Tone.Player, or an open Tone.UserMedia.
new Tone.Noise("pink").connect(vocoder).start();`;
    if (played === "sampler") return `await Tone.loaded();\n${name}.triggerAttackRelease(["A3", "E4"], 2);`;
    if (played === "input") return `new Tone.Noise("pink").connect(${name}).start();`;
    return `${name}.${{ start: "start()", recording: "start()", recipe: "start()", strikes: "strike()", keys: 'triggerAttackRelease("A3", 2)' }[played]};`;
  }

  /** Leaves out what belongs to the page, and spells out a drawn envelope. */
  private static toOptions(settings: Settings): Settings {
    const own = Object.fromEntries(Object.entries(settings).filter(([path]) => !PAGE_SETTINGS.includes(path)));
    const drawn = settings.drawn as number[] | undefined;
    if (drawn) own["spectrum.shapes"] = [{ points: ENVELOPE_HZ.map((hz, point) => [hz, drawn[point]]) }];
    return nest(own);
  }

  options(): Settings {
    return Patch.toOptions({ ...this.instrument.opening, ...this.settings });
  }

  private createSounding(): AnyNode {
    const { model, morphTarget } = this;
    const sources = this.instrument.played === "sampler" ? { url: this.audio ?? model, morphTarget } : { model };
    return this.create({ ...sources, onerror: (error: Error) => notify(error.message) });
  }

  private create(extra: object): AnyNode {
    const Class = Spectral[this.instrument.className] as typeof Spectral.NoiseBandSynth;
    const options: Settings = { ...this.options(), ...(this.recipe && { recipe: this.recipe }), ...extra };
    return new Class(options);
  }
}
