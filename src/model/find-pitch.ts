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

/** The loud part of a note that dies away is what lies within 15 dB of its peak. */
const LOUD_POWER: number = 0.03;
/** Partials whose frequencies are within this share of one another are one partial at different moments. */
const SAME_PARTIAL: number = 0.025;
/** A bar's fundamental has at least this share of its strongest partial's amplitude, and no other lies under this ratio to it. */
const BAR_AMPLITUDE: number = 0.2;
const BAR_GAP: number = 1.9;
/** A little over C8. A higher ring is not heard as a note. */
const HIGHEST_BAR_HZ: number = 4600;

interface ProbedPartial {
  hz: number;
  amplitude: number;
}

interface Moment {
  /** They are sorted by falling amplitude. */
  strongest: ProbedPartial[];
  power: number;
  noisePower: number;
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

/** The partials of several moments, each with its RMS amplitude over them, and sorted by it. */
function meanPartials(moments: Moment[]): ProbedPartial[] {
  const partials: ProbedPartial[] = [];
  for (const { hz, amplitude } of moments.flatMap(({ strongest }) => strongest)) {
    const same = partials.find((partial) => Math.abs(partial.hz - hz) < SAME_PARTIAL * hz);
    const power = amplitude ** 2 / moments.length;
    if (power === 0) continue;
    if (same) {
      same.hz += ((hz - same.hz) * power) / (same.amplitude ** 2 + power);
      same.amplitude = Math.sqrt(same.amplitude ** 2 + power);
    } else partials.push({ hz, amplitude: Math.sqrt(power) });
  }
  return partials.sort((a, b) => b.amplitude - a.amplitude).slice(0, MAX_PARTIALS);
}

/** The pitch of the loud part of one strike. Partials that are no harmonic series have that of the lowest, as a bar's do. */
function struckPitch(moments: Moment[], weights: Float64Array): number | undefined {
  const powers = moments.map(({ power, noisePower }) => power + noisePower);
  const peak = powers.indexOf(Math.max(...powers));
  const end = powers.findIndex((power, probe) => probe > peak && power < LOUD_POWER * powers[peak]);
  const sum = (list: number[]): number => list.reduce((total, value) => total + value, 0);
  if (end < 0 || sum(powers.slice(peak, end)) < sum(powers) / 2) return undefined;
  const loud = moments.slice(peak, end);
  const partials = meanPartials(loud);
  const powerOf = (list: ProbedPartial[]): number => sum(list.map(({ amplitude }) => amplitude ** 2 / 2));
  if (!(powerOf(partials) * loud.length > sum(loud.map(({ noisePower }) => noisePower)) / 4)) return undefined;
  // In a tune, the later notes bring partials that the first moments lacked.
  const first = meanPartials(loud.slice(0, Math.ceil(loud.length / 8)));
  const lasting = partials.filter(({ hz }) => first.some((early) => Math.abs(early.hz - hz) < SAME_PARTIAL * hz));
  if (powerOf(lasting) < 0.9 * powerOf(partials)) return undefined;
  const strong = partials.filter(({ amplitude }) => amplitude > BAR_AMPLITUDE * partials[0].amplitude);
  // The first moments of a strike give a partial's frequency only roughly, so it may be listed twice.
  const leastHz = Math.min(...strong.map(({ hz }) => hz));
  const [lowest, ...others] = strong.filter(({ hz }) => hz < BAR_GAP * leastHz);
  const isAlone = others.every(({ hz }) => Math.abs(Math.log(hz / lowest.hz)) < SAME_NOTE);
  const isBar = isAlone && lowest.hz >= LOWEST_HZ && lowest.hz < HIGHEST_BAR_HZ;
  return (isBar ? lowest.hz : pitchOf(partials, weights)) || undefined;
}

/** The mean pitch in Hz of a sound that is mostly one note. */
export function* findPitch({ duration, tracks, noise }: SoundModel): Task<number | undefined> {
  const step = duration / PROBES;
  const moments = Array.from({ length: PROBES }, (): Moment => ({ strongest: [], power: 0, noisePower: 0 }));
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
  for (let probe = 0; noise && probe < PROBES; probe++) {
    const bands = noise.edges.length - 1;
    const frame = Math.min(noise.levels.length / bands - 1, Math.round(((probe + 0.5) * step) / noise.interval));
    for (let band = 0; band < bands; band++) moments[probe].noisePower += noise.levels[frame * bands + band] ** 2;
  }
  const noisePower = moments.reduce((sum, moment) => sum + moment.noisePower, 0);
  if (!(powerOf(near) > LEAST_SHARE * Math.max(powerOf(heard), noisePower))) return struckPitch(moments, weights);
  // The mean is weighted by amplitude, since power would bias it towards the loud side of a vibrato.
  const weigh = (value: (log: number) => number): number =>
    near.reduce((sum, { log, power }) => sum + value(log) * Math.sqrt(power), 0);
  return Math.exp(weigh((log) => log) / weigh(() => 1));
}
