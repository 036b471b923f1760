import { Midi } from "@tonejs/midi";
import { expect } from "chai";
import * as Tone from "tone";
import { ImpactSynth, PartialsSynth, PolyPartialsSynth } from "tone-spectral";
import { peak } from "../../support/meters.js";
import { between, render } from "../render.js";
import { SAMPLE_RATE, SILENT, amplitudeAt } from "./tones.js";

const BPM = 97;
const BARS = 4;
const TUNE = [84, 88, 91, 96, 93, 89, 86, 95];
const CHORDS = [
  [72, 76, 79],
  [72, 77, 81],
  [74, 77, 83],
  [74, 79, 83],
];
/** General MIDI's claves, high wood block and open triangle. */
const DRUMS = [75, 76, 81, 76];

function writeFile() {
  const midi = new Midi();
  midi.header.setTempo(BPM);
  const beat = midi.header.ppq;
  const [melody, chords, percussion] = [0, 1, 9].map((channel) => Object.assign(midi.addTrack(), { channel }));
  for (let step = 0; step < 32 * BARS; step++) {
    // As fingers play legato: some notes abut, and others overlap the next by a tick or by a third.
    const durationTicks = beat / 8 + [0, 1, beat / 24][step % 3];
    melody.addNote({ midi: TUNE[step % TUNE.length], ticks: (step * beat) / 8, durationTicks, velocity: 0.8 });
  }
  for (let step = 0; step < 4 * BARS; step++) {
    for (const note of CHORDS[step % CHORDS.length]) {
      chords.addNote({ midi: note, ticks: step * beat, durationTicks: beat, velocity: 0.5 });
    }
  }
  for (let step = 0; step < 16 * BARS; step++) {
    percussion.addNote({ midi: DRUMS[step % DRUMS.length], ticks: (step * beat) / 4, durationTicks: beat / 8 });
  }
  return midi.toArray();
}

const envelope = { attack: 0.002, sustain: 1, release: 0.01 };
const modes = [{ frequency: 440, gain: 1, decay: 20 }];

/** Each plays a sinusoid of half its note's velocity, so that a note can be found by its pitch. */
const INSTRUMENTS = [
  { part: "melody on PartialsSynth", count: 32 * BARS, create: () => new PartialsSynth({ partials: [1], envelope }) },
  {
    part: "chords on PolyPartialsSynth",
    count: 12 * BARS,
    create: () => new PolyPartialsSynth({ partials: [1], envelope }),
  },
  {
    part: "percussion on ImpactSynth",
    count: 16 * BARS,
    create: () => new ImpactSynth({ modes, noise: 0, release: 0.01 }),
  },
];

const play = (node, { name, duration, velocity }, time) => node.triggerAttackRelease(name, duration, time, velocity);

const WAYS = {
  "from Parts": (node, notes) =>
    new Tone.Part(
      (time, note) => play(node, note, time),
      notes.map((note) => note.toJSON()),
    ).start(0),
  synced(node, notes) {
    node.sync();
    for (const note of notes) play(node, note, note.time);
  },
};

/** At its level, in each half of the time that it has to itself. */
function isHeard(samples, note, notes) {
  const next = notes.find(({ ticks }) => ticks > note.ticks)?.time ?? Infinity;
  const [from, to] = [note.time + 0.005, Math.min(note.time + note.duration, next) - 0.002];
  const hz = Tone.Frequency(note.midi, "midi").toFrequency();
  return [between(samples, from, (from + to) / 2, SAMPLE_RATE), between(samples, (from + to) / 2, to, SAMPLE_RATE)]
    .map((half) => amplitudeAt(half, hz) / (note.velocity / 2))
    .every((share) => share > 0.8 && share < 1.2);
}

describe("a MIDI file on the Transport", () => {
  for (const [way, schedule] of Object.entries(WAYS)) {
    INSTRUMENTS.forEach(({ part, count }, heard) => {
      it(`has every note of its ${part} heard, ${way}, and ends in silence`, async () => {
        const midi = new Midi(writeFile());
        const { left } = await render(
          midi.duration + 0.3,
          ({ transport }) => {
            transport.bpm.value = midi.header.tempos[0].bpm;
            const nodes = INSTRUMENTS.map(({ create }) => create());
            nodes.forEach((node, track) => schedule(node, midi.tracks[track].notes));
            nodes[heard].toDestination();
            transport.start(0);
          },
          SAMPLE_RATE,
        );
        const { notes } = midi.tracks[heard];
        expect(notes).to.have.length(count);
        const lost = notes.filter((note) => !isHeard(left, note, notes));
        expect(
          lost.map(({ name, time }) => `${name} at ${time.toFixed(3)} s`).join(", "),
          `${lost.length} lost`,
        ).to.equal("");
        expect(peak(between(left, midi.duration + 0.05, midi.duration + 0.3, SAMPLE_RATE))).to.be.below(SILENT);
      });
    });
  }
});
