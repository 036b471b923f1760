const SEMITONES: string = "C D EF G A B";

/** The pitch in Hz of a name such as "A4", "F#2" or "Bb5", in equal temperament. */
export function noteHz(note: string): number {
  const [, letter, accidental, octave] = /^([A-G])([#b]?)(\d)$/.exec(note) ?? [];
  if (!letter) throw new RangeError(`"${note}" is not the name of a note`);
  const semitone = SEMITONES.indexOf(letter) + Number(accidental === "#") - Number(accidental === "b");
  return 440 * 2 ** ((semitone - 9 + 12 * (Number(octave) - 4)) / 12);
}
