import type { Task } from "../math/task.js";
import type { SoundModel } from "./sound-model.js";

const PROBES: number = 300;
/** Only the strongest partials of a moment have a say. */
const WITNESSES: number = 12;
const LOWEST_HZ: number = 24;
/** A partial is a harmonic if it lies within this share of the pitch of one. */
const TOLERANCE: number = 0.08;
/** Of the power: in harmonics at a moment, and near one pitch over the sound. */
const LEAST_SHARE: number = 0.7;
/** A semitone and a half, as a logarithm: room for a wide vibrato. */
const SAME_NOTE: number = 0.087;

interface Partial {
  hz: number;
  amplitude: number;
}

/** The pitch of one moment, or 0 if its partials are not harmonic. */
function pitchOf(partials: Partial[]): number {
  const witnesses = partials.sort((a, b) => b.amplitude - a.amplitude).slice(0, WITNESSES);
  const harmonicsOf = (pitch: number): (Partial & { number: number })[] =>
    witnesses
      .map((partial) => ({ ...partial, number: Math.max(1, Math.round(partial.hz / pitch)) }))
      // A stiff string's upper partials lie sharp.
      .filter(({ hz, number }) => Math.abs(hz / pitch - number) < TOLERANCE + 0.004 * number);
  let best = 0;
  let bestScore = 0;
  for (const { hz } of witnesses.slice(0, 4)) {
    for (let divisor = 1; divisor <= 10 && hz / divisor >= LOWEST_HZ; divisor++) {
      // Any harmonic series also fits the octave below, so high numbers count for less.
      const score = harmonicsOf(hz / divisor).reduce(
        (sum, { amplitude, number }) => sum + amplitude / number ** 0.3,
        0,
      );
      if (score > bestScore) [best, bestScore] = [hz / divisor, score];
    }
  }
  const harmonics = harmonicsOf(best);
  const power = (list: Partial[]): number => list.reduce((sum, { amplitude }) => sum + amplitude ** 2, 0);
  if (best === 0 || power(harmonics) < LEAST_SHARE * power(witnesses)) return 0;
  const mean = (value: (harmonic: Partial & { number: number }) => number): number =>
    harmonics.reduce((sum, harmonic) => sum + value(harmonic) * (harmonic.amplitude / harmonic.number) ** 2, 0);
  return mean(({ hz, number }) => hz / number) / mean(() => 1);
}

/** The mean pitch in Hz of a sound that is mostly one note. */
export function* findPitch({ duration, tracks, noise }: SoundModel): Task<number | undefined> {
  const step = duration / PROBES;
  const moments = Array.from({ length: PROBES }, (): Partial[] => []);
  for (const [index, { times, frequencies, amplitudes }] of tracks.entries()) {
    for (let probe = Math.max(0, Math.ceil(times[0] / step - 0.5)), point = 0; probe < PROBES; probe++) {
      while (times[point + 1] <= (probe + 0.5) * step) point++;
      if (point + 1 >= times.length) break;
      const share = ((probe + 0.5) * step - times[point]) / (times[point + 1] - times[point]);
      const at = (values: Float32Array): number => values[point] + (values[point + 1] - values[point]) * share;
      moments[probe].push({ hz: at(frequencies), amplitude: at(amplitudes) });
    }
    if (index % 64 === 0) yield 0;
  }
  const heard: { log: number; power: number }[] = [];
  for (const partials of moments) {
    const power = partials.reduce((sum, { amplitude }) => sum + amplitude ** 2 / 2, 0);
    heard.push({ log: Math.log(pitchOf(partials)), power });
    yield heard.length / PROBES;
  }
  const powerOf = (list: typeof heard): number => list.reduce((sum, { power }) => sum + power, 0);
  const near = heard
    .map((centre) => heard.filter(({ log }) => Math.abs(log - centre.log) < SAME_NOTE))
    .reduce((best, list) => (powerOf(list) > powerOf(best) ? list : best));
  let noisePower = 0;
  for (let probe = 0; noise && probe < PROBES; probe++) {
    const bands = noise.edges.length - 1;
    const frame = Math.min(noise.levels.length / bands - 1, Math.round(((probe + 0.5) * step) / noise.interval));
    for (let band = 0; band < bands; band++) noisePower += noise.levels[frame * bands + band] ** 2;
  }
  if (!(powerOf(near) > LEAST_SHARE * Math.max(powerOf(heard), noisePower))) return undefined;
  // By amplitude, or a vibrato's loud side would pull it.
  const weigh = (value: (log: number) => number): number =>
    near.reduce((sum, { log, power }) => sum + value(log) * Math.sqrt(power), 0);
  return Math.exp(weigh((log) => log) / weigh(() => 1));
}
