import * as Tone from "tone";
import { ImpactSynth } from "tone-spectral";
import { centsFrom } from "../../test/support/instruments.js";

const RATE = 44100;

async function centsOf(create, note) {
  const buffer = await Tone.Offline(() => void create().toDestination().triggerAttack(note, 0), 0.5, 1, RATE);
  return centsFrom(buffer.getChannelData(0), Tone.Frequency(note).toFrequency(), RATE);
}

/** How far each note is from its pitch, in cents. */
export default async function run(notes) {
  const rows = [];
  for (const note of notes) {
    const ours = await centsOf(() => new ImpactSynth({ preset: "guitar", seed: 1 }), note);
    rows.push({ note, ours, theirs: await centsOf(() => new Tone.PluckSynth({ resonance: 0.98 }), note) });
  }
  return rows;
}
