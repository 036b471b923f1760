import { analyze, encodeModel, encodeWav } from "../../src/index.js";
import {
  SUSTAINED,
  listNotes,
  mean,
  ownPitchErrors,
  readNote,
  transposedErrors,
} from "../../test/support/recorded-instruments.js";
import { struckNote } from "../../test/support/played-notes.js";
import { harmonicTracks } from "../../test/support/recorded.js";
import { hasShared, readRecording } from "../../test/support/recordings.js";
import { convert, hasTools } from "../../test/support/tools.js";
import { BROWSERS, inBrowser } from "../support/browser.js";
import { heading, report } from "../support/report.js";
import { BLOCK_MICROS } from "../support/timing.js";

function compareNotes() {
  heading("SpectralSampler beside plain resampling, on recorded instruments");
  const own = listNotes().map((name) => ownPitchErrors(readNote(name)));
  const worst = (name) => Math.max(...own.map((errors) => errors[name]));
  report(`Worst error of ${own.length} notes at their own pitch`, worst("errorDb"), "dB", { atMost: 2.5 });
  report("Worst difference in the rise of a sharp one", worst("lateMs"), "ms", { atMost: 2 });
  const gains = {};
  for (const instrument of new Set(listNotes().map((name) => readNote(name).instrument))) {
    const { ours, plain } = transposedErrors(instrument);
    gains[instrument] = plain - ours;
    report(`${instrument}, transposed; plain resampling has ${plain.toFixed(1)}`, ours, "dB", {
      atMost: Number((plain + 1).toFixed(1)),
    });
  }
  report("Mean gain on the sustained ones", mean(SUSTAINED.map((name) => gains[name])), "dB", { atLeast: 2 });
}

async function compareLoading() {
  heading("SpectralSampler beside Tone.Sampler, on a piano of 30 stereo MP3 files of 5 s");
  const files = Array.from({ length: 30 }, (_, i) => {
    const channels = [0, 0.1].map((turn) => struckNote(27.5 * 2 ** (i / 4), 5, 0.2, { turn }));
    return convert(encodeWav(channels, { sampleRate: 44100 }), "ffmpeg -i in.wav x.mp3").toString("base64");
  });
  for (const browser of BROWSERS) {
    const { first, second, tone, longestWait, toneWait, ours, theirs } = await inBrowser(
      browser,
      "bench/pages/sampler-piano.ts",
      files,
    );
    report(`${browser}: time to load, against Tone.Sampler's ${Math.round(tone)} ms`, first / tone, "times", {
      atMost: 3,
    });
    report("  a second sampler on the same files", second / tone, "times");
    report("  longest wait of the page", longestWait, "ms", { atMost: 50 });
    report("  the same while Tone.Sampler loads", toneWait, "ms");
    report("  16 voices", (100 * ours) / BLOCK_MICROS, "% of real time");
    report("  16 voices of Tone.Sampler", (100 * theirs) / BLOCK_MICROS, "% of real time");
  }
}

export default async function () {
  if (hasShared && hasTools) compareNotes();
  if (hasTools) await compareLoading();
  heading(`SpectralSampler: 16 voices of ${hasShared ? "a recorded violin" : "40 harmonics"}, from G2 to E6`);
  const violin = hasShared && readRecording("notes/violin_B3_no_vibrato");
  const model = violin
    ? analyze(violin.samples, violin.sampleRate)
    : { duration: 2, pitch: 247, tracks: harmonicTracks(247, 40, 2) };
  for (const browser of BROWSERS) {
    const { held, morphing } = await inBrowser(browser, "bench/pages/sampler.ts", Array.from(encodeModel(model)));
    report(browser, (100 * held) / BLOCK_MICROS, "% of real time", browser === "Chromium" ? { atMost: 5 } : {});
    report("  half way through a morph", (100 * morphing) / BLOCK_MICROS, "% of real time");
  }
}
