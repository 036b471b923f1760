// "Night camp": the piece on the playground's first screen. It uses nothing but Tone and tone-spectral.
import * as Tone from "tone";
import { FireTexture, ImpactSynth, PolyPartialsSynth, RainTexture, WindTexture } from "tone-spectral";

export const CHIMES: string[] = ["D5", "F5", "G5", "A5", "C6", "D6", "F6", "G6", "A6"];
const CHORDS: string[][] = [
  ["D3", "A3", "F4"],
  ["Bb2", "F3", "D4"],
  ["F3", "C4", "A4"],
  ["C3", "G3", "E4"],
];

export interface Piece {
  /** `weather` runs from a dry night at 0 to a storm at 1, and `energy` from hushed to full. */
  steer(weather: number, energy: number): void;
  strike(chime: number): void;
  dispose(): void;
}

export function playPiece(output: Tone.InputNode, onChime: (chime: number) => void): Piece {
  const room = new Tone.Reverb({ decay: 4, wet: 0.35 }).connect(output);
  const fire = new FireTexture({ fadeIn: 1, volume: 2 }).connect(output).start();
  const rain = new RainTexture({ fadeIn: 2, volume: -30 }).connect(output).start();
  const wind = new WindTexture({ fadeIn: 3, whistle: 0.5, volume: -6 }).connect(room).start();
  const glass = new ImpactSynth({ material: "glass", volume: -7 }).connect(room);
  const wood = new ImpactSynth({ material: "wood", volume: -6 }).connect(room);
  const choir = new PolyPartialsSynth({ preset: "choir", envelope: { attack: 1.5, release: 2 }, volume: -9 }).connect(
    room,
  );
  let busyness = 0.5;

  function ring(chime: number, time: number, velocity: number): void {
    glass.strike({ time, note: CHIMES[chime], velocity, pan: (chime - 4) / 6 });
    Tone.getDraw().schedule(() => onChime(chime), time);
  }

  const parts = [
    new Tone.Sequence((time, chord) => choir.triggerAttackRelease(CHORDS[chord], "1:3", time), [0, 1, 2, 3], "2m"),
    new Tone.Sequence(
      (time, chime) => Math.random() < 0.35 + 0.6 * busyness && ring(chime, time, 0.3 + 0.4 * Math.random()),
      [5, null, 3, 4, null, 6, null, 2, 5, null, 7, 6, null, 3, 1, null] as number[],
      "8n",
    ),
    new Tone.Sequence(
      (time, note) => wood.strike({ time, note, velocity: 0.2 + 0.6 * busyness, position: Math.random(), pan: -0.3 }),
      ["D4", null, null, "A4", null, "D4", ["A4", "C5"], null] as string[],
      "8n",
    ),
  ].map((part) => part.start(0));
  Tone.getTransport().set({ bpm: 76 }).start();

  return {
    steer(weather, energy) {
      busyness = energy;
      fire.intensity.rampTo((1 - 0.75 * weather) * (0.4 + 0.6 * energy), 0.3);
      rain.intensity.rampTo(weather, 0.3);
      rain.volume.rampTo(-30 + 27 * Math.sqrt(weather), 0.3);
      wind.intensity.rampTo(0.15 + 0.7 * weather * energy, 0.6);
      choir.spectrum.morph.rampTo(1 - energy, 0.3);
    },
    strike: (chime) => ring(chime, Tone.immediate() + 0.02, 0.9),
    dispose() {
      Tone.getTransport().stop();
      for (const item of [...parts, fire, rain, wind, glass, wood, choir, room]) item.dispose();
    },
  };
}
