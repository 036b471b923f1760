// Gets a sound from a file, the microphone or an example, and analyses it.
import * as Tone from "tone";
import { type SoundModel, loadModel, saveModel } from "tone-spectral";
import { EXAMPLE_NAMES, type ExampleName, renderExample } from "../audio/examples.js";
import { record } from "../audio/microphone.js";
import { output } from "../audio/output.js";
import { button, card, download, el, notify } from "../ui/dom.js";
import { actionButton } from "../ui/switches.js";

export interface Sound {
  name: string;
  model: SoundModel;
  /** A partial file or a saved model has none. */
  original?: Tone.ToneAudioBuffer;
}

export interface SoundPicker {
  element: HTMLElement;
  /** The last sound that was loaded, on any page. */
  sound(): Sound | undefined;
  /** Does nothing while another sound is on its way. */
  loadExample(name: ExampleName): void;
  /** Gives up what is being recorded or read. */
  cancel(): void;
}

const MAX_RECORDING_SECONDS: number = 10;

let sound: Sound | undefined;

type Source = Blob | Tone.ToneAudioBuffer;

/** Call it once `loadModel` has taken the source, as that refuses what is too long to decode. */
async function originalOf(source: Source): Promise<Tone.ToneAudioBuffer | undefined> {
  if (!(source instanceof Blob)) return source;
  const decoding = Tone.getContext().decodeAudioData(await source.arrayBuffer());
  return decoding.then(
    (buffer) => new Tone.ToneAudioBuffer(buffer),
    () => undefined,
  );
}

/** `onrecord` should silence the page, so that the microphone does not hear it. */
export function soundPicker(onload: (sound: Sound) => void, onrecord: () => void, signal: AbortSignal): SoundPicker {
  const progress = el("progress", { max: 1, value: 0, "aria-label": "Analysis" });
  const status = el("p", { role: "status", className: "file" });
  let loading: AbortController | undefined;
  let recording: AbortController | undefined;

  function cancel(): void {
    loading?.abort();
    recording?.abort();
    loading = recording = undefined;
    recorder.show(false);
    progress.value = sound ? 1 : 0;
    save.disabled = !sound;
    status.textContent = sound
      ? `${sound.name}: ${sound.model.duration.toFixed(1)} s, ${sound.model.tracks.length} partials, ${sound.model.transients?.length ?? 0} transients`
      : "Nothing loaded yet.";
  }

  async function load(name: string, read: () => Promise<Source>): Promise<void> {
    output();
    cancel();
    const { signal } = (loading = new AbortController());
    status.textContent = `Reading ${name}…`;
    progress.value = 0;
    try {
      const source = await read();
      const model = await loadModel(source, { signal, onprogress: (fraction) => (progress.value = fraction) });
      const original = await originalOf(source);
      if (signal.aborted) return;
      sound = { name, model, original };
    } catch (error) {
      if (signal.aborted) return;
      cancel();
      const { message } = error as Error;
      return notify(message.includes(name) ? message : `${name}: ${message}`);
    }
    cancel();
    onload(sound);
  }

  const loadExample = (name: ExampleName): void => void load(name, () => renderExample(name));
  const loadFile = (file: File | undefined): void => void (file && load(file.name, async () => file));

  async function readMicrophone(): Promise<Source> {
    const mine = (recording = new AbortController());
    recorder.show(true);
    status.textContent = "Opening the microphone…";
    const onstart = (): void => void (status.textContent = `Recording, for up to ${MAX_RECORDING_SECONDS} seconds…`);
    const file = await record(MAX_RECORDING_SECONDS, mine.signal, onstart);
    if (recording === mine) {
      recorder.show(false);
      status.textContent = "Reading your recording…";
    }
    return file;
  }

  const recorder = actionButton("Record", "Finish recording", "record", (on) => {
    if (!on) return recording?.abort();
    onrecord();
    void load("Your recording", readMicrophone);
  });
  const save = button("Save the model", async () => sound && download("sound.tsm", await saveModel(sound.model)));
  const picker = el("input", { type: "file" });
  picker.onchange = (): void => {
    loadFile(picker.files?.[0]);
    // Otherwise the same file could not be chosen twice running.
    picker.value = "";
  };
  const zone = el(
    "label",
    { className: "drop" },
    el("strong", {}, "Drop a file here, or choose one"),
    "Audio, SDIF, SPEAR text or a saved model. It stays on your device.",
    picker,
  );
  function onDrop(event: DragEvent): void {
    event.preventDefault();
    if (event.type === "drop") loadFile(event.dataTransfer?.files[0]);
  }
  addEventListener("dragover", onDrop, { signal });
  addEventListener("drop", onDrop, { signal });
  cancel();

  const examples = EXAMPLE_NAMES.map((name) => button(name, () => loadExample(name)));
  const row = el("div", { className: "row" }, recorder.element, ...examples, save);
  return {
    element: card("Sound", "record one, drop one, or try an example", zone, row, progress, status),
    sound: () => sound,
    loadExample: (name) => void (loading || loadExample(name)),
    cancel,
  };
}
