import { analyze, decodeModel, encodeModel } from "../../src/index.js";
import { band } from "../../test/support/band.js";
import { startedPlayer } from "../../test/support/recorded.js";
import { MUSIC, hasShared, readMusic } from "../../test/support/recordings.js";
import { mono, onsetRisesDb, peakChangeDb, spectrogramErrorDb } from "../../test/support/stretch-error.js";
import { mean } from "../../test/support/texture-statistics.js";
import { signalsmithStretch } from "../peers/signalsmith.js";
import { heading, report } from "../support/report.js";
import { RATE, blockOf, race } from "../support/timing.js";

async function compare(excerpts, rate) {
  heading(`Music at ${rate} times its speed, from saved models: SpectralPlayer, and Signalsmith Stretch`);
  const errors = [[], []];
  for (const { name, channels, model } of excerpts) {
    const ours = startedPlayer(model, { signals: { playbackRate: rate } }).render(model.duration / rate);
    const original = mono(channels);
    const played = [mono([ours.left, ours.right]), mono(await signalsmithStretch(channels, RATE, rate))];
    played.forEach((samples, side) => errors[side].push(spectrogramErrorDb(original, samples, rate)));
    report(`${name}: spectrogram error`, errors[0].at(-1), "dB", rate === 1 ? { atMost: -12 } : {});
    report("  Signalsmith's", errors[1].at(-1), "dB");
    if (rate === 1) report("  change in peak", peakChangeDb(original, played[0]), "dB", { atLeast: -1.5, atMost: 1.5 });
    const [own, theirs] = played.map((samples) => onsetRisesDb(original, samples, rate));
    if (rate === 1 || Number.isNaN(own.original)) continue;
    report(`  rise at onsets, of ${own.original.toFixed(1)} dB`, own.played, "dB", {
      atLeast: +theirs.played.toFixed(1),
    });
    report("  Signalsmith's", theirs.played, "dB");
  }
  report("Mean error", mean(errors[0]), "dB", { atMost: rate === 1 ? -18 : +(mean(errors[1]) + 1).toFixed(1) });
  report("  Signalsmith's", mean(errors[1]), "dB");
}

function cost() {
  heading("SpectralPlayer on stereo music: the engine in Node");
  const model = analyze(band(4), RATE);
  const playing = (signals, settings) =>
    blockOf(startedPlayer(model, { signals, settings: { loop: true, ...settings } }));
  const blocks = {
    "At its own speed": playing({}),
    "At half speed": playing({ playbackRate: 0.5 }),
    Frozen: playing({ playbackRate: 0 }),
    "An octave up, with its formants kept": playing({ detune: 1200 }, { preserveFormants: true }),
    "Two octaves up": playing({ detune: 2400 }),
  };
  for (const [name, micros] of Object.entries(race(blocks, { millis: 60 }))) report(name, micros, "µs");
}

export default async function () {
  cost();
  const sounds = hasShared ? MUSIC.map((name) => [name, readMusic(name)]) : [["Synthetic chords and drums", band(6)]];
  heading("Saved models, as a share of the 16-bit recording");
  const excerpts = sounds.map(([name, channels]) => {
    const bytes = encodeModel(analyze(channels, RATE));
    report(name, (50 * bytes.length) / (channels.length * channels[0].length), "%");
    return { name, channels, model: decodeModel(bytes) };
  });
  for (const rate of [1, 0.5]) await compare(excerpts, rate);
}
