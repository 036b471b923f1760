// Synthetic music at 120 beats a minute and 44.1 kHz: drums, and chords of crowded partials.
import { Random } from "../../src/math/random.js";
import { TWO_PI } from "../../src/math/scalars.js";

const RATE = 44100;
/** Hits come every quarter of a second from this time. Every other one is a kick. */
export const FIRST_HIT = 0.1;

/** A kick that falls from 170 to 50 Hz. */
export const kickAt = (time) =>
  0.6 * Math.exp(-time / 0.05) * Math.sin(TWO_PI * (50 * time + 2.4 * (1 - Math.exp(-time / 0.02))));

export function drums(seconds) {
  const random = new Random(1);
  return Float32Array.from({ length: seconds * RATE }, (_, i) => {
    const since = i - FIRST_HIT * RATE;
    const time = (since % (RATE / 4)) / RATE;
    const hiss = 2 * random.uniform() - 1;
    if (since < 0) return 1e-3 * hiss;
    return 1e-3 * hiss + (since % (RATE / 2) < RATE / 4 ? kickAt(time) : 0.5 * Math.exp(-time / 0.03) * hiss);
  });
}

/** Each note is played by three players who are not quite in tune, and the chord changes every second. */
export function chords(seconds, pitches = [131, 165, 196, 247], seed = 2) {
  const random = new Random(seed);
  const samples = new Float32Array(seconds * RATE);
  for (let start = 0; start < samples.length; start += RATE) {
    for (const pitch of pitches.flatMap((hz) => [hz, hz, hz])) {
      const hz = pitch * (start % (2 * RATE) ? 9 / 8 : 1) * random.between(0.99, 1.01);
      for (let number = 1; number <= 6; number++) {
        const twiceCos = 2 * Math.cos((TWO_PI * number * hz) / RATE);
        const phase = random.between(0, TWO_PI);
        let [now, last] = [Math.sin(phase), Math.sin(phase - (TWO_PI * number * hz) / RATE)];
        for (let i = 0; i < RATE && start + i < samples.length; i++) {
          samples[start + i] += (0.02 / number) * now * Math.min(1, i / 800, (RATE - i) / 800);
          const next = twiceCos * now - last;
          last = now;
          now = next;
        }
      }
    }
  }
  return samples;
}

/** Two channels, with the chords on the left and the drums on the right. */
export function band(seconds) {
  const [keys, kit] = [chords(seconds), drums(seconds)];
  return [0.8, 0.2].map((share) => keys.map((sample, i) => share * sample + 0.5 * (1 - share) * kit[i]));
}
