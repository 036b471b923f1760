// Holds each frame of a recording between the least and the most that the reference allows.
import { meanSquare, peak } from "../../support/meters.js";
import { between } from "../render.js";
import { SCORE_SECONDS } from "./scores.js";
import { ALL_PITCHES, FRAME_SECONDS, SAMPLE_RATE, SILENT, amplitudeAt } from "./tones.js";

/** Offline, Tone starts and stops its sources up to a block late. */
export const MARGIN = 0.012;
/** Signals are heard 12 ms late here, and glide. */
const RETUNING = 0.03;
export const LEVEL_TOLERANCE = 1.4;
/** Between our node and Tone's, where both hold steady. */
const TWIN_TOLERANCE_DB = 0.5;
const SOFT = 10 ** (-10 / 20);
/** The RMS of the faintest moment of a texture is well above this. */
export const FAINTEST_NOISE = 3e-4;
/** The share of one pitch that shows at another: when it is steady, and when it begins or ends within the frame. */
const STEADY_LEAK = 0.02;
export const EDGE_LEAK = 0.25;

/** The least share of its level that a sound has throughout a span. */
function leastGain(sound, from, to) {
  if (sound.isOptional || sound.isSoft || from < sound.begin || to > sound.takenOver) return 0;
  if (to <= sound.end) return 1;
  // The curves differ, but over its first half none falls faster than 80 dB in the whole tail.
  const progress = (to - sound.end) / (sound.shortestTail ?? sound.tail);
  return progress < 0.5 && sound.end > sound.begin + MARGIN ? 10 ** (-4 * progress) : 0;
}

/** `pitches` as they may be heard within a span. Tone's player transposes by its rate, and ours does not. */
function asHeard(pitches, from, to, { playback, transposes }) {
  if (!transposes) return pitches;
  return [...new Set(playback.ratesWithin(from, to).flatMap((rate) => pitches.map((hz) => rate * hz)))];
}

/** The pitches that a sound may have within a span. */
function pitchesOf(sound, from, to, twin, expected) {
  const { ratios, runs, playback } = expected;
  if (twin.recording) {
    const hasOneTempo = runs.every(({ tickSeconds }) => tickSeconds === runs[0].tickSeconds);
    const pitches = sound.isPickedUp && !hasOneTempo ? twin.recording.pitches : playback.pitchesWithin(sound, from, to);
    return asHeard(pitches, from, to, expected);
  }
  const current = ratios.filter(({ time }, i) => time < to + MARGIN && !(ratios[i + 1]?.time < from - RETUNING));
  const possible = new Set(current.map(({ ratio }) => ratio * sound.pitch));
  return possible.size > 1 ? ALL_PITCHES : [...possible];
}

function pitchDeparture(frame, voices, twin, measured) {
  const leak = voices.reduce((sum, { most, isSteady }) => sum + most * (isSteady ? STEADY_LEAK : EDGE_LEAK), 0);
  for (const hz of measured) {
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

const soundingWithin = (from, to, { sounds }) =>
  sounds.filter((sound) => sound.begin < to && from < Math.min(sound.end + sound.tail, sound.takenOver));

function frameDeparture(frame, from, to, twin, expected) {
  const sounding = soundingWithin(from, to, expected);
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
  return pitchDeparture(frame, voices, twin, asHeard(twin.recording?.pitches ?? ALL_PITCHES, from, to, expected));
}

/** The first thing that `check(frameOf, from, to)` finds. `from` and `to` lie a margin outside the frame. */
function firstInFrames(check) {
  for (let time = 0; time + FRAME_SECONDS < SCORE_SECONDS; time += FRAME_SECONDS / 2) {
    const frameOf = (samples) => between(samples, time, time + FRAME_SECONDS, SAMPLE_RATE);
    const departure = check(frameOf, time - MARGIN, time + FRAME_SECONDS + MARGIN);
    if (departure) return `from ${time.toFixed(3)} s, ${departure}`;
  }
}

/** The first way in which `samples` are wrong, if any. */
export function soundDeparture(samples, twin, expected) {
  return firstInFrames((frameOf, from, to) => frameDeparture(frameOf(samples), from, to, twin, expected));
}

/** Holds our level to Tone's wherever every sound is steady and has a pitch to itself. Noises share no level. */
export function levelDeparture(ours, tones, twin, expected) {
  if (!twin.amplitude) return;
  return firstInFrames((frameOf, from, to) => {
    const sounding = soundingWithin(from, to, expected);
    if (sounding.some((sound) => leastGain(sound, from, to) < 1)) return;
    const [ourPitches, tonesPitches] = [ours, tones].map(({ transposes }) =>
      sounding.flatMap((sound) => pitchesOf(sound, from, to, twin, { ...expected, transposes })),
    );
    if (tonesPitches.length > sounding.length || new Set(ourPitches).size < sounding.length) return;
    for (const [index, hz] of ourPitches.entries()) {
      const ratio = amplitudeAt(frameOf(ours.sound), hz) / amplitudeAt(frameOf(tones.sound), tonesPitches[index]);
      const db = 20 * Math.log10(ratio);
      if (!(Math.abs(db) <= TWIN_TOLERANCE_DB)) return `${hz} Hz is ${db.toFixed(2)} dB from Tone's level`;
    }
  });
}
