// Estimates a model's fundamental frequency (f0) by weighted harmonic matching on its tracks.
import { lerp } from "../math/scalars.js";
import type { Task } from "../math/task.js";
import type { SoundModel } from "./sound-model.js";
import type { Track } from "./track.js";

const PROBES: number = 300;
/** Only the strongest partials of a moment are used. */
const MAX_PARTIALS: number = 12;
const LOWEST_HZ: number = 24;
/** A partial is a harmonic if it lies within this share of the pitch of one. */
const TOLERANCE: number = 0.08;
/** This share of the power must be in harmonics at each moment, and near one pitch over the whole sound. */
const LEAST_SHARE: number = 0.7;
/** A semitone and a half, as a logarithm: room for a wide vibrato. */
const SAME_NOTE: number = 0.087;

interface ProbedPartial {
  hz: number;
  amplitude: number;
}

interface Moment {
  /** They are sorted by falling amplitude. */
  strongest: ProbedPartial[];
  power: number;
}

/** Which harmonic of a pitch a frequency is, or 0. */
function harmonicNumber(hz: number, pitch: number): number {
  const number = Math.max(1, Math.round(hz / pitch));
  // A stiff string's upper partials lie sharp.
  return Math.abs(hz / pitch - number) < TOLERANCE + 0.004 * number ? number : 0;
}

/** The pitch of one moment, or 0 if its partials are not harmonic. `weights` is for each harmonic number. */
function pitchOf(strongest: ProbedPartial[], weights: Float64Array): number {
  let best = 0;
  let bestScore = 0;
  for (const strong of strongest.slice(0, 4)) {
    for (let divisor = 1; divisor <= 10 && strong.hz / divisor >= LOWEST_HZ; divisor++) {
      let score = 0;
      for (const { hz, amplitude } of strongest)
        score += amplitude * weights[Math.min(weights.length - 1, harmonicNumber(hz, strong.hz / divisor))];
      if (score > bestScore) [best, bestScore] = [strong.hz / divisor, score];
    }
  }
  if (best === 0) return 0;
  let [power, harmonicPower, sum, weight] = [0, 0, 0, 0];
  for (const { hz, amplitude } of strongest) {
    const number = harmonicNumber(hz, best);
    power += amplitude ** 2;
    if (number === 0) continue;
    harmonicPower += amplitude ** 2;
    sum += (hz / number) * (amplitude / number) ** 2;
    weight += (amplitude / number) ** 2;
  }
  return harmonicPower < LEAST_SHARE * power ? 0 : sum / weight;
}

/** Adds a track to each of the moments, `step` seconds apart, at which it sounds. */
function probeTrack({ times, frequencies, amplitudes }: Track, step: number, moments: Moment[]): void {
  for (let probe = Math.max(0, Math.ceil(times[0] / step - 0.5)), point = 0; probe < PROBES; probe++) {
    while (point + 1 < times.length && times[point + 1] <= (probe + 0.5) * step) point++;
    if (point + 1 >= times.length) break;
    const share = ((probe + 0.5) * step - times[point]) / (times[point + 1] - times[point]);
    const amplitude = lerp(amplitudes[point], amplitudes[point + 1], share);
    const { strongest } = moments[probe];
    moments[probe].power += amplitude ** 2 / 2;
    let rank = strongest.length;
    while (rank > 0 && strongest[rank - 1].amplitude < amplitude) rank--;
    if (rank === MAX_PARTIALS) continue;
    strongest.splice(rank, 0, { hz: lerp(frequencies[point], frequencies[point + 1], share), amplitude });
    if (strongest.length > MAX_PARTIALS) strongest.pop();
  }
}

/** The mean pitch in Hz of a sound that is mostly one note. */
export function* findPitch({ duration, tracks, noise }: SoundModel): Task<number | undefined> {
  const step = duration / PROBES;
  const moments = Array.from({ length: PROBES }, (): Moment => ({ strongest: [], power: 0 }));
  for (const [index, track] of tracks.entries()) {
    probeTrack(track, step, moments);
    if (index % 64 === 0) yield 0;
  }
  // Any harmonic series also fits the octave below, so high numbers count for less.
  const weights = new Float64Array(256).map((_, number) => number && number ** -0.3);
  const heard: { log: number; power: number }[] = [];
  for (const { strongest, power } of moments) {
    heard.push({ log: Math.log(pitchOf(strongest, weights)), power });
    yield heard.length / PROBES;
  }
  const powerOf = (list: typeof heard): number => list.reduce((sum, { power }) => sum + power, 0);
  const logs = Float64Array.from(heard, ({ log }) => log);
  const support = logs.map((centre) => {
    let sum = 0;
    for (let probe = 0; probe < PROBES; probe++)
      if (Math.abs(logs[probe] - centre) < SAME_NOTE) sum += heard[probe].power;
    return sum;
  });
  const centre = logs[support.indexOf(Math.max(...support))];
  const near = heard.filter(({ log }) => Math.abs(log - centre) < SAME_NOTE);
  let noisePower = 0;
  for (let probe = 0; noise && probe < PROBES; probe++) {
    const bands = noise.edges.length - 1;
    const frame = Math.min(noise.levels.length / bands - 1, Math.round(((probe + 0.5) * step) / noise.interval));
    for (let band = 0; band < bands; band++) noisePower += noise.levels[frame * bands + band] ** 2;
  }
  if (!(powerOf(near) > LEAST_SHARE * Math.max(powerOf(heard), noisePower))) return undefined;
  // The mean is weighted by amplitude, since power would bias it towards the loud side of a vibrato.
  const weigh = (value: (log: number) => number): number =>
    near.reduce((sum, { log, power }) => sum + value(log) * Math.sqrt(power), 0);
  return Math.exp(weigh((log) => log) / weigh(() => 1));
}
