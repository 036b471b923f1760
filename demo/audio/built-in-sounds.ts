// Loops to play into the effects.
import * as Tone from "tone";
import { type ImpactPreset, ImpactSynth, NoiseBandSynth, PartialsSynth, PolyPartialsSynth } from "tone-spectral";

export interface Running {
  dispose(): void;
}

/** Calls `step` for each eighth of a bar, until it is disposed of with its `nodes`. */
function loop(step: (time: number, index: number) => void, ...nodes: Running[]): Running {
  const clock = new Tone.Clock((time, ticks = 0) => step(time, ticks), 4).start();
  return { dispose: () => [clock, ...nodes].forEach((part) => part.dispose()) };
}

const BEAT: ImpactPreset[] = ["kick", "hat", "snare", "hat", "kick", "kick", "snare", "openHat"];
const CHORDS: string[][] = [
  ["A2", "E3", "C4", "G4"],
  ["F2", "C3", "A3", "E4"],
];
/** Each syllable's pitch and vowel. A rest is a hiss. */
const SYLLABLES: ([note: string, vowel: "a" | "e" | "i" | "o" | "u"] | null)[] = [
  ["A2", "a"],
  ["C3", "i"],
  ["B2", "o"],
  null,
  ["D3", "e"],
  ["C3", "u"],
  ["G2", "a"],
  null,
];

export const BUILT_IN_SOUNDS: Record<string, (destination: Tone.InputNode) => Running> = {
  drums(destination) {
    const kit = new ImpactSynth({ volume: 4 }).connect(destination);
    return loop((time, index) => kit.strike({ preset: BEAT[index % 8], time }), kit);
  },
  voice(destination) {
    const envelope = { attack: 0.02, release: 0.05 };
    const voice = new PartialsSynth({ preset: "choir", envelope, volume: 4 }).connect(destination);
    const hiss = new NoiseBandSynth({ gains: (hz) => (hz > 5000 && hz < 11000 ? 0.4 : 0), envelope }).connect(
      destination,
    );
    function step(time: number, index: number): void {
      const syllable = SYLLABLES[index % 8];
      if (!syllable) return void hiss.triggerAttackRelease(0.1, time);
      voice.spectrum.setShape(syllable[1], time, 0.08);
      voice.triggerAttackRelease(syllable[0], 0.19, time);
    }
    return loop(step, voice, hiss);
  },
  chords(destination) {
    const synth = new PolyPartialsSynth({ volume: -4 }).connect(destination);
    return loop((time, index) => index % 8 || synth.triggerAttackRelease(CHORDS[(index / 8) % 2], 1.6, time), synth);
  },
};
