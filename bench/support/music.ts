import { harmonicTracks, startedPlayer, whiteNoise } from "../../test/support/recorded.js";

const RATE = 44100;
const CHORDS = [
  [45, 60, 64, 69],
  [41, 60, 65, 72],
  [48, 55, 64, 67],
  [43, 59, 62, 74],
];

/** Two channels of struck chords under a singer, with a drum on each beat and a room's hiss. It repeats every 8 s. */
export function music(seconds) {
  const part = (notes, count, vibrato, decay) => {
    const tracks = Array.from({ length: 8 }, (_, beat) =>
      notes(CHORDS[beat % 4]).flatMap((note) =>
        harmonicTracks(440 * 2 ** ((note - 69) / 12), count, 1, undefined, vibrato).map((track) => ({
          ...track,
          times: track.times.map((time) => beat + time),
          amplitudes: track.amplitudes.map((amplitude, i) => 0.4 * amplitude * Math.exp(-decay * track.times[i])),
        })),
      ),
    ).flat();
    return startedPlayer({ duration: 8, tracks }).render(8).left;
  };
  const [keys, singer] = [part((chord) => chord.slice(0, 3), 20, 0, 2), part((chord) => chord.slice(3), 24, 0.015, 0)];
  return [0.7, 0.3].map((share, channel) =>
    whiteNoise(seconds * RATE, 1 + channel).map((noise, i) => {
      const drum = Math.exp(-(i % (RATE / 2)) / 800);
      return share * keys[i % keys.length] + (1 - share) * singer[i % singer.length] + noise * (0.003 + drum);
    }),
  );
}
