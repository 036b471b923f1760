// Feeds an effect from a built-in sound, a file or the microphone.
import * as Tone from "tone";
import type { SpectralFilter, Vocoder } from "tone-spectral";
import { closeMicrophone, openMicrophone } from "../audio/microphone.js";
import { BUILT_IN_SOUNDS, type Running } from "../audio/built-in-sounds.js";
import { button, card, el, notify } from "../ui/dom.js";
import { playButton, toggle } from "../ui/switches.js";
import type { Performer, Stage } from "./performers.js";
import { pageMemory } from "./settings.js";

const CHORD: string[] = ["A2", "E3", "C4"];
const MAX_FILE_BYTES: number = 64 * 2 ** 20;

/** `usual` is the built-in sound that Play starts with. */
export function liveInput({ patch, read, change }: Stage, usual: string, className: string): Performer {
  const hasCarrier = className === "Vocoder";
  const status = el("p", { role: "status", className: "file" }, "Nothing is playing.");
  const kept = pageMemory("input", { builtIn: usual, hasChord: true });
  let start = (): Promise<void> => playBuiltIn(kept.builtIn);
  let running: Running | undefined;
  let carrier: Tone.FatOscillator[] = [];
  /** Counts the choices, so that a slow one which has been overtaken can tell. */
  let turn = 0;

  function reset(): void {
    turn++;
    running?.dispose();
    running = undefined;
    holdChord();
    play.show(false);
    status.textContent = "Nothing is playing.";
  }

  function holdChord(): void {
    for (const oscillator of carrier) oscillator.dispose();
    carrier = (hasCarrier && running && chord.isOn() ? CHORD : []).map((note) =>
      new Tone.FatOscillator(note, "sawtooth").connect(patch.node<Vocoder>().carrier).start(),
    );
  }

  /** `open` may take long. What it gives is started by `into`, or disposed of if it has been overtaken. */
  async function use(name: string, open: () => Promise<Running & { into(node: Tone.InputNode): void }>): Promise<void> {
    reset();
    const mine = turn;
    play.show(true);
    status.textContent = `Opening ${name}…`;
    try {
      await Tone.start();
      const source = await open();
      if (mine !== turn) return source.dispose();
      running = source;
      source.into(patch.node());
      holdChord();
      start = (): Promise<void> => use(name, open);
      status.textContent = `Playing ${name}.`;
    } catch (error) {
      if (mine !== turn) return;
      reset();
      notify((error as Error).message);
    }
  }

  const playBuiltIn = (name: string): Promise<void> =>
    use(name, async () => {
      kept.builtIn = name;
      let sound: Running | undefined;
      return { into: (node) => void (sound = BUILT_IN_SOUNDS[name](node)), dispose: () => sound?.dispose() };
    });

  const playFile = (file: File): Promise<void> =>
    use(file.name, async () => {
      if (file.size > MAX_FILE_BYTES) throw new Error(`${file.name}: the limit is 64 MB.`);
      const buffer = await Tone.getContext()
        .decodeAudioData(await file.arrayBuffer())
        .catch(() => Promise.reject(new Error(`${file.name} is not audio that this browser can read.`)));
      const player = new Tone.Player({ url: buffer, loop: true });
      return { into: (node) => void player.connect(node).start(), dispose: () => void player.dispose() };
    });

  const playMicrophone = (): Promise<void> =>
    use("the microphone", async () => {
      const stream = await openMicrophone();
      const source = Tone.getContext().createMediaStreamSource(stream);
      return { into: (node) => Tone.connect(source, node), dispose: () => closeMicrophone(stream) };
    });

  const play = playButton((on) => (on ? void start() : reset()));
  const chord = toggle("Chord", (on) => {
    kept.hasChord = on;
    holdChord();
  });
  chord.show(kept.hasChord);
  const picker = el("input", { type: "file", onchange: () => picker.files?.[0] && playFile(picker.files[0]) });
  const sounds = Object.keys(BUILT_IN_SOUNDS).map((name) => button(name, () => playBuiltIn(name)));
  const cards = [
    card(
      "Input",
      "it stays on your device",
      el("div", { className: "row" }, ...sounds, button("Microphone", playMicrophone)),
      el("p", {}, "Put on headphones before you use the microphone. Speakers feed back into it, and can howl."),
      el("label", { className: "drop" }, el("strong", {}, "Or choose an audio file"), picker),
      status,
    ),
  ];
  const capture = button("Capture", () => {
    // The node would raise `freeze` itself, but the slider and the code would not know.
    if (read("freeze") === 0) change("freeze", 1);
    patch.node<SpectralFilter>().capture();
  });
  const buttons = [
    play.element,
    ...(hasCarrier ? [chord.element] : []),
    ...(className === "SpectralFilter" ? [capture] : []),
  ];
  return { buttons, cards, audition: play.turnOn, reset };
}
