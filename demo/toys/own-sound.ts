import * as Tone from "tone";
import { ImpactSynth, RecordedTexture, SpectralPlayer, SpectralSampler, analyzeImpact } from "tone-spectral";
import type { ExampleName } from "../audio/examples.js";
import { output } from "../audio/output.js";
import { LOAD_MODEL, snippet } from "../pages/snippet.js";
import { type Sound, soundPicker } from "../pages/sound-picker.js";
import { codeView } from "../ui/code-view.js";
import { card, el, heading } from "../ui/dom.js";
import { keyboard } from "../ui/keyboard.js";
import { strikeSurface } from "../ui/strike-surface.js";
import { playButton } from "../ui/switches.js";
import { waveform } from "../ui/waveform.js";
import type { Toy } from "./toy.js";

/** How long a scrub sounds after it is let go, so that a tap can be heard. */
const SCRUB_FADE_SECONDS: number = 0.4;

const CODE = {
  texture: snippet(
    ["RecordedTexture", "loadModel"],
    [LOAD_MODEL, "new RecordedTexture(model).toDestination().start();"],
  ),
  scrub: snippet(
    ["SpectralPlayer", "loadModel"],
    [
      LOAD_MODEL,
      "const player = new SpectralPlayer(model, { playbackRate: 0 }).toDestination().start(undefined, model.duration / 4);",
      'addEventListener("pointermove", ({ clientX }) => player.seek((model.duration * clientX) / innerWidth));',
    ],
  ),
  keys: snippet(
    ["SpectralSampler", "loadModel"],
    [LOAD_MODEL, 'new SpectralSampler(model).toDestination().triggerAttackRelease(["A3", "E4"], 2);'],
  ),
  object: snippet(
    ["ImpactSynth", "analyzeImpact"],
    [
      '// Your own recording.\nconst object = await analyzeImpact("recording.wav");',
      "new ImpactSynth(object).toDestination().strike({ position: 0.3 });",
    ],
  ),
};

/** The nodes that play one sound, each made on first use. */
interface Nodes {
  texture?: RecordedTexture;
  scrub?: SpectralPlayer;
  object?: ImpactSynth;
  keys?: SpectralSampler;
}

/** What each way plays until the user has given a sound. */
const EXAMPLES: Record<keyof Nodes, ExampleName> = {
  texture: "campfire",
  scrub: "voice",
  object: "bell",
  keys: "voice",
};

function mount(root: HTMLElement, signal: AbortSignal): () => void {
  let nodes: Nodes = {};
  let object: Awaited<ReturnType<typeof analyzeImpact>> | undefined;
  let analysis = new AbortController();
  let isScrubbing = false;
  let lastWay: keyof Nodes = "texture";
  signal.addEventListener("abort", () => analysis.abort());

  /** The sound to play in one of the ways. With none yet, an example is loaded. */
  function soundFor(way: keyof Nodes): Sound | undefined {
    if (way !== lastWay) code.show(CODE[way]);
    lastWay = way;
    // The texture would cover the others.
    if (way !== "texture" && play.isOn()) {
      nodes.texture?.stop();
      play.show(false);
    }
    if (!picker.sound()) picker.loadExample(EXAMPLES[way]);
    return picker.sound();
  }

  function playTexture(on: boolean): void {
    if (!on) {
      picker.cancel();
      return void nodes.texture?.stop();
    }
    const sound = soundFor("texture");
    if (sound) (nodes.texture ??= new RecordedTexture(sound.model).connect(output())).start();
  }

  function hold(place: number): void {
    const model = soundFor("scrub")?.model;
    if (!model) return;
    nodes.scrub ??= new SpectralPlayer(model, { playbackRate: 0, fadeOut: SCRUB_FADE_SECONDS }).connect(output());
    // At its very end a player stops.
    const offset = 0.999 * place * model.duration;
    if (isScrubbing) nodes.scrub.seek(offset, Tone.immediate());
    else nodes.scrub.start(Tone.immediate(), offset);
    isScrubbing = true;
  }

  function release(): void {
    if (isScrubbing) nodes.scrub?.stop();
    isScrubbing = false;
  }

  function strike(position: number, velocity: number): void {
    if (!soundFor("object") || !object) return;
    (nodes.object ??= new ImpactSynth(object).connect(output())).strike({ time: Tone.immediate(), position, velocity });
  }

  function sampler(): SpectralSampler | undefined {
    const sound = soundFor("keys");
    return sound && (nodes.keys ??= new SpectralSampler(sound.model, { release: 0.3 }).connect(output()));
  }

  const press = (note: string, velocity: number): void =>
    void sampler()?.triggerAttack(note, Tone.immediate(), velocity);
  const lift = (note: string): void => void nodes.keys?.triggerRelease(note, Tone.immediate());
  const bend = (cents: number): void => void nodes.keys?.detune.setValueAtTime(cents, Tone.immediate());

  async function show({ original }: Sound, shouldStrike: boolean): Promise<void> {
    analysis.abort();
    const { signal } = (analysis = new AbortController());
    object = undefined;
    wave.show(original?.getChannelData(0) ?? new Float32Array());
    objectStatus.textContent = original ? "Finding what rings…" : "This needs audio, and the file holds only a model.";
    if (!original) return;
    try {
      const found = await analyzeImpact(original, { signal });
      if (signal.aborted) return;
      object = found;
      objectStatus.textContent = `It rings at ${found.modes.length} pitches.`;
      if (shouldStrike) strike(0.4, 0.8);
    } catch (error) {
      if (!signal.aborted) objectStatus.textContent = (error as Error).message;
    }
  }

  function silence(): void {
    picker.cancel();
    for (const node of Object.values(nodes)) node.dispose();
    nodes = {};
    isScrubbing = false;
    play.show(false);
  }

  function use(sound: Sound): void {
    silence();
    void show(sound, lastWay === "object");
    if (lastWay === "keys") sampler()?.triggerAttackRelease("A3", 1.5);
    else if (lastWay !== "object") play.turnOn();
  }

  const picker = soundPicker(use, silence, signal);
  const play = playButton(playTexture);
  const wave = waveform({ hold, release });
  const objectStatus = el("p", { className: "file" }, "A tap on a mug or a glass works best.");
  const code = codeView();
  code.show(CODE.texture);
  root.append(
    heading("Analysis and resynthesis", ownSound.title, ownSound.tagline),
    el(
      "div",
      { className: "pair" },
      picker.element,
      card("Scrub it", "drag across, or hold still to freeze a moment", wave.element),
    ),
    el(
      "div",
      { className: "pair" },
      card(
        "As a texture",
        "it goes on for ever",
        el("p", {}, "Rain, a fan, a crowd or a running tap works best."),
        el("div", { className: "row" }, play.element),
      ),
      card("As a struck object", "across is where, up is how hard", strikeSurface(strike), objectStatus),
    ),
    card(
      "As a keyboard",
      "one sung or played note works best; click, touch, or type A to P",
      keyboard({ press, lift, bend }, signal),
    ),
    card("Code", "for the way that you last played it", code.element),
  );
  const kept = picker.sound();
  if (kept) void show(kept, false);
  return silence;
}

export const ownSound: Toy = {
  id: "sound",
  title: "Your own sound",
  tagline: "Record or drop a sound. Play it as a texture, a struck object or a keyboard.",
  accent: "#ff8fa8",
  manual: "analysis",
  mount,
};
