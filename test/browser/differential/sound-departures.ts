// Holds each frame of a recording between the least and the most that the reference allows.
import { meanSquare, peak } from "../../support/meters.js";
import { between } from "../render.js";
import { SCORE_SECONDS } from "./scores.js";
import { ALL_PITCHES, FRAME_SECONDS, SAMPLE_RATE, SILENT, amplitudeAt } from "./tones.js";

/** Offline, Tone starts and stops its sources up to a block late. */
export const MARGIN = 0.012;
/** Signals are heard 12 ms late here, and glide. */
const RETUNING = 0.03;
const LEVEL_TOLERANCE = 1.4;
const SOFT = 10 ** (-10 / 20);
/** The RMS of the faintest moment of a texture is well above this. */
const FAINTEST_NOISE = 3e-4;
/** The share of one pitch that shows at another: when it is steady, and when it begins or ends within the frame. */
const [STEADY_LEAK, EDGE_LEAK] = [0.02, 0.25];

/** The least share of its level that a sound has throughout a span. */
function leastGain(sound, from, to) {
  if (sound.isOptional || sound.isSoft || from < sound.begin || to > sound.takenOver) return 0;
  if (to <= sound.end) return 1;
  // The curves differ, but over its first half none falls faster than 80 dB in the whole tail.
  const progress = (to - sound.end) / (sound.shortestTail ?? sound.tail);
  return progress < 0.5 && sound.end > sound.begin + MARGIN ? 10 ** (-4 * progress) : 0;
}

/** The pitches that a sound may have within a span. */
function pitchesOf(sound, from, to, twin, { ratios, runs }) {
  if (twin.recording) {
    const hasOneTempo = runs.every(({ tickSeconds }) => tickSeconds === runs[0].tickSeconds);
    if (sound.isPickedUp && !hasOneTempo) return ALL_PITCHES;
    return [...new Set([from, to].map((time) => twin.recording.pitchAt(sound.offset + time - sound.begin)))];
  }
  const current = ratios.filter(({ time }, i) => time < to + MARGIN && !(ratios[i + 1]?.time < from - RETUNING));
  const possible = new Set(current.map(({ ratio }) => ratio * sound.pitch));
  return possible.size > 1 ? ALL_PITCHES : [...possible];
}

function pitchDeparture(frame, voices, twin) {
  const leak = voices.reduce((sum, { most, isSteady }) => sum + most * (isSteady ? STEADY_LEAK : EDGE_LEAK), 0);
  for (const hz of ALL_PITCHES) {
    const here = voices.filter(({ pitches }) => pitches.includes(hz));
    const most = here.reduce((sum, voice) => sum + voice.most, 0);
    // Notes on one pitch may cancel.
    const least = Math.max(0, ...here.map((voice) => voice.least - (most - voice.most)));
    const heard = amplitudeAt(frame, hz) / twin.amplitude;
    if (heard < least - leak)
      return `${hz} Hz is at ${heard.toFixed(3)} of full level, not ${least.toFixed(3)} or more`;
    if (heard > most + leak) return `${hz} Hz is at ${heard.toFixed(3)} of full level, not ${most.toFixed(3)} or less`;
  }
}

function frameDeparture(frame, from, to, twin, expected) {
  const sounding = expected.sounds.filter(
    (sound) => sound.begin < to && from < Math.min(sound.end + sound.tail, sound.takenOver),
  );
  if (sounding.length === 0) return peak(frame) < SILENT ? undefined : `a peak of ${peak(frame)} in a silence`;
  if (!twin.amplitude) {
    const least = FAINTEST_NOISE * Math.max(...sounding.map((sound) => leastGain(sound, from, to)));
    const heard = Math.sqrt(meanSquare(frame));
    return heard >= least ? undefined : `an RMS of ${heard} where it should sound`;
  }
  const voices = sounding.map((sound) => {
    const pitches = pitchesOf(sound, from, to, twin, expected);
    const gain = pitches.length === 1 ? leastGain(sound, from, to) : 0;
    // With one voice, a note that is let go before its attack is over keeps the level of the note before.
    const mayInherit = !twin.isPolyphonic && Math.min(from, sound.end) < sound.begin + MARGIN;
    const level = sound.isSoft && !sound.isOptional ? SOFT : mayInherit ? 1 : sound.velocity;
    const least = (gain * sound.velocity) / LEVEL_TOLERANCE;
    return { pitches, least, most: level * LEVEL_TOLERANCE, isSteady: gain === 1 };
  });
  const mustSound = sounding.length === 1 && leastGain(sounding[0], from, to) === 1;
  if (mustSound && peak(frame) < voices[0].most * twin.amplitude * 0.1) return "silence where it should sound";
  return pitchDeparture(frame, voices, twin);
}

/** The first way in which `samples` are wrong, if any. */
export function soundDeparture(samples, twin, expected) {
  for (let time = 0; time + FRAME_SECONDS < SCORE_SECONDS; time += FRAME_SECONDS / 2) {
    const frame = between(samples, time, time + FRAME_SECONDS, SAMPLE_RATE);
    const departure = frameDeparture(frame, time - MARGIN, time + FRAME_SECONDS + MARGIN, twin, expected);
    if (departure) return `from ${time.toFixed(3)} s, ${departure}`;
  }
}
