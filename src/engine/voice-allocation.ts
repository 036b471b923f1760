// Voice allocation: voice stealing, and matching a release to its notes. The engines and the main thread share these rules.

/** Half a semitone, as a share of the frequency. */
const SAME_PITCH: number = 0.029;

/** A stolen voice is still fading out, but no longer counts. */
export type VoiceState = "held" | "released" | "stolen";

/** The index of the oldest released voice, or else of the oldest; or -1 if no more than `limit` count. `voices` is oldest first. */
export function voiceToSteal<Voice>(
  voices: readonly Voice[],
  limit: number,
  stateOf: (voice: Voice) => VoiceState,
): number {
  let count = 0;
  let oldest = -1;
  let oldestReleased = -1;
  for (let i = voices.length - 1; i >= 0; i--) {
    const state = stateOf(voices[i]);
    if (state === "stolen") continue;
    count++;
    oldest = i;
    if (state === "released") oldestReleased = i;
  }
  if (count <= limit) return -1;
  return oldestReleased >= 0 ? oldestReleased : oldest;
}

/** The notes within half a semitone of `hz`, nearest first. */
export function notesAtPitch<Note>(notes: readonly Note[], hz: number, pitchOf: (note: Note) => number): Note[] {
  const distance = (note: Note): number => Math.abs(pitchOf(note) - hz);
  return notes.filter((note) => distance(note) <= SAME_PITCH * hz).sort((a, b) => distance(a) - distance(b));
}

/** The nearest key of a keyboard, in semitones from A4. */
export function keyOf(hz: number): number {
  return Math.round(12 * Math.log2(hz / 440));
}
