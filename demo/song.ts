// "After the rain": sixteen bars on the Transport. It uses nothing but Tone and tone-spectral.
import * as Tone from "tone";
import { type ImpactPreset, ImpactSynth, RainTexture } from "tone-spectral";

export const BARS: number = 16;
export const PARTS = ["guitar", "harp", "bass", "kit", "rain"] as const;
export type PartName = (typeof PARTS)[number];

/** A bass note, and then the four strings that the guitar picks. */
const CHORDS: Record<string, string[]> = {
  Am: ["A1", "A2", "E3", "B3", "C4"],
  F: ["F1", "F2", "C3", "A3", "E4"],
  C: ["C2", "C3", "G3", "C4", "E4"],
  G: ["G1", "G2", "D3", "B3", "D4"],
  Dm: ["D2", "D3", "A3", "C4", "F4"],
  E: ["E1", "E2", "B2", "G#3", "D4"],
};
const CHANGES: string[] = "Am F C G Am F C G F G Am C Dm E Am Am".split(" ");
/** The string that is picked on each eighth of a bar. */
const PICKING: number[] = [0, 1, 2, 3, 1, 2, 3, 2];
/** The tune begins in the fifth bar. It is in eighths, and a dot lets the last note ring. */
const TUNE: string[] = [
  ...["E5 . . D5 C5 . B4 C5", "A4 . . . . . C5 D5", "E5 . . G5 E5 . D5 C5", "D5 . . . . . B4 G4"],
  ...["A5 . . G5 E5 . C5 E5", "G5 . . E5 D5 . B4 D5", "E5 . A5 . B5 . C6 B5", "G5 . . E5 . . D5 E5"],
  ...["F5 . . E5 D5 . A4 D5", "B4 . . G#4 B4 . D5 .", "C5 . B4 . A4 . . ."],
];
/** Sixteenths, each with a velocity from 1 to 9, and the bars from which and until which the drum plays. */
const DRUMS: [ImpactPreset, steps: string, from: number, until: number][] = [
  ["shaker", "5.3.5.3.5.3.5.33", 2, 15],
  ["kick", "8.....5.7.......", 4, 14],
  ["snare", "....5..1....5...", 4, 14],
  ["hat", "4.2.4.2.4.2.4.2.", 4, 8],
  ["tom", "..........4.5.66", 7, 8],
  ["crash", "5...............", 8, 9],
  ["ride", "5.3.5.3.5.3.5.3.", 8, 14],
];

export interface Song {
  parts: Record<PartName, ImpactSynth | RainTexture>;
  dispose(): void;
}

/** It goes round until it is disposed of. `onbar` is called as each bar is heard, and counts from 0. */
export function playSong(output: Tone.InputNode, bpm: number, onbar: (bar: number) => void): Song {
  const room = new Tone.Reverb({ decay: 2.5, wet: 0.25 }).connect(output);
  const guitar = new ImpactSynth({ preset: "nylonGuitar", release: 0.3, volume: 4 }).connect(room);
  const harp = new ImpactSynth({ preset: "harp", volume: 8 }).connect(room);
  const bass = new ImpactSynth({ preset: "pluckedBass", volume: 6 }).connect(output);
  const kit = new ImpactSynth({ volume: 2 }).connect(room);
  const rain = new RainTexture({ preset: "garden", fadeIn: 1, volume: -5 }).connect(output).start();

  function playGuitar(time: number, bar: number, step: number, strings: string[]): void {
    if (step === 0) guitar.triggerRelease(time);
    if (bar < BARS - 1 && step % 2 === 0)
      guitar.strike({ time, note: strings[PICKING[step / 2]], velocity: step % 8 ? 0.55 : 0.7, pan: -0.35 });
    // The last chord is strummed.
    if (bar === BARS - 1 && step === 0)
      strings.forEach((note, string) => guitar.strike({ time: time + 0.04 * string, note, velocity: 0.6, pan: -0.35 }));
  }

  function playStep(time: number, index: number): void {
    const [bar, step] = [Math.floor(index / 16), index % 16];
    const [root, ...strings] = CHORDS[CHANGES[bar]];
    playGuitar(time, bar, step, strings);
    const note = TUNE[bar - 4]?.split(" ")[step / 2];
    if (note && note !== ".") harp.strike({ time, note, velocity: step % 8 ? 0.7 : 0.85, pan: 0.3 });
    if (bar >= 2 && step === 0) bass.triggerAttackRelease(root, bar < 14 ? "4n." : "1m", time, 0.8);
    if (bar >= 4 && bar < 14 && step === 8) bass.triggerAttackRelease(root, "4n.", time, 0.6);
    for (const [preset, steps, from, until] of DRUMS)
      if (bar >= from && bar < until && steps[step] !== ".") kit.strike({ time, preset, velocity: +steps[step] / 10 });
    if (step > 0) return;
    // The rain eases while the tune plays.
    rain.intensity.rampTo(bar < 3 || bar > 13 ? 0.55 : 0.15, "1m", time);
    Tone.getDraw().schedule(() => onbar(bar), time);
  }

  const sequence = new Tone.Sequence(playStep, [...Array(16 * BARS).keys()], "16n").start(0);
  Tone.getTransport().set({ bpm }).start();
  const parts = { guitar, harp, bass, kit, rain };
  return {
    parts,
    dispose() {
      Tone.getTransport().stop();
      for (const item of [sequence, ...Object.values(parts), room]) item.dispose();
    },
  };
}
