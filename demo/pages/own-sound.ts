import * as Tone from "tone";
import {
  FireTexture,
  ImpactSynth,
  PartialsSynth,
  type SoundModel,
  analyze,
  decodeModel,
  encodeModel,
  parsePartials,
} from "tone-spectral";
import { output } from "../audio/output.js";
import { button, card, download, el, notify } from "../ui/dom.js";
import { type Performer, type Stage, toggle } from "./performers.js";

interface Sound {
  name: string;
  model: SoundModel;
  original?: Tone.ToneAudioBuffer;
}

const MAX_FILE_BYTES: number = 256 * 2 ** 20;

const EXAMPLES: Record<string, (context: Tone.BaseContext) => unknown> = {
  campfire: (context) => new FireTexture({ context, seed: 1 }).toDestination().start(0),
  bell: (context) => new ImpactSynth({ context, seed: 1, preset: "churchBell" }).toDestination().strike({ time: 0.05 }),
  voice(context) {
    const voice = new PartialsSynth({ context, seed: 1, preset: "choir" })
      .toDestination()
      .triggerAttackRelease("A3", 3, 0);
    voice.spectrum.morph.rampTo(1, 3, 0);
  },
};

/** Kept from page to page. */
let sound: Sound | undefined;

/** Loads a recording, a partial file or a model, and plays it beside its original. */
export function ownSound({ patch, signal, change }: Stage, canFreeze: boolean): Performer {
  const progress = el("progress", { max: 1, value: 0, "aria-label": "Analysis" });
  const status = el("p", { role: "status", className: "file" }, "Nothing loaded yet.");
  let loading = new AbortController();
  let player: Tone.Player | undefined;
  signal.addEventListener("abort", () => loading.abort());

  function use(loaded: Sound): void {
    const { name, model } = (sound = loaded);
    patch.model = model;
    progress.value = 1;
    status.textContent = `${name}: ${model.duration.toFixed(1)} s, ${model.tracks.length} partials, ${model.transients?.length ?? 0} transients`;
    original.disabled = !loaded.original;
    save.disabled = false;
  }

  async function load(name: string, read: () => Promise<SoundModel | Tone.ToneAudioBuffer>): Promise<void> {
    output();
    loading.abort();
    const { signal } = (loading = new AbortController());
    status.textContent = `Reading ${name}…`;
    progress.value = 0;
    try {
      const source = await read();
      const original = source instanceof Tone.ToneAudioBuffer ? source : undefined;
      const model = original
        ? await analyze(original, { signal, onprogress: (fraction) => (progress.value = fraction) })
        : (source as SoundModel);
      if (signal.aborted) return;
      reset();
      patch.silence();
      use({ name, model, original });
      play.click();
    } catch (error) {
      if (signal.aborted) return;
      status.textContent = `${name} could not be used.`;
      notify(`${name}: ${(error as Error).message}`);
    }
  }

  function loadExample(name: string): Promise<void> {
    return load(name, () => {
      const context = new Tone.OfflineContext(1, 4, 44100);
      EXAMPLES[name](context);
      return context.render();
    });
  }

  function loadFile(file: File | undefined): void {
    if (!file) return;
    void load(file.name, async () => {
      if (file.size > MAX_FILE_BYTES) throw new Error("The limit is 256 MB.");
      const bytes = await file.arrayBuffer();
      if (/\.tsm$/i.test(file.name)) return decodeModel(new Uint8Array(bytes));
      if (/\.(sdif|txt)$/i.test(file.name)) return parsePartials(new Uint8Array(bytes));
      return new Tone.ToneAudioBuffer(await Tone.getContext().decodeAudioData(bytes));
    });
  }

  function hear(which: "model" | "original" | "nothing"): void {
    player?.dispose();
    player =
      which === "original"
        ? new Tone.Player({ url: sound?.original, loop: true }).connect(output()).start()
        : undefined;
    if (which === "model") patch.node().start();
    else if (patch.sounding) patch.node().stop();
    play.ariaPressed = String(which === "model");
    original.ariaPressed = String(which === "original");
  }

  const reset = (): void => hear("nothing");
  const play = toggle("Play", (on) => {
    if (sound) hear(on ? "model" : "nothing");
    else void loadExample(canFreeze ? "voice" : "campfire");
  });
  const original = toggle("Original", (on) => hear(on ? "original" : "model"), "");
  const freeze = toggle("Freeze", (on) => change("playbackRate", on ? 0 : 1), "");
  const save = button("Save the model", () => sound && download("sound.tsm", encodeModel(sound.model).slice()));
  original.disabled = save.disabled = true;
  if (sound) use(sound);

  const picker = el("input", { type: "file", onchange: () => loadFile(picker.files?.[0]) });
  const zone = el(
    "label",
    { className: "drop" },
    el("strong", {}, "Drop a file here, or choose one"),
    "Audio, SDIF, SPEAR text or a saved model. It stays on your device.",
    picker,
  );
  addEventListener("dragover", (event) => event.preventDefault(), { signal });
  addEventListener(
    "drop",
    (event) => {
      event.preventDefault();
      loadFile(event.dataTransfer?.files[0]);
    },
    { signal },
  );
  const examples = el(
    "div",
    { className: "row" },
    ...Object.keys(EXAMPLES).map((name) => button(name, () => loadExample(name))),
    save,
  );
  const cards = [card("Sound", "the examples are rendered by the package", zone, progress, status, examples)];
  return { buttons: [play, original, ...(canFreeze ? [freeze] : [])], cards, reset };
}
