import { hasShared } from "../../test/support/recordings.js";
import { FIGURES } from "../../test/support/texture-figures.js";
import { PAIRINGS, likeness } from "../../test/support/texture-likeness.js";
import { textureStatistics } from "../../test/support/texture-statistics.js";
import { REAL_FIRES, againstAudible, startedTexture } from "../../test/support/textures.js";
import { heading, report } from "../support/report.js";
import { RATE } from "../support/timing.js";

const within = ([atLeast, atMost]) => ({ atLeast, atMost });

export default async function () {
  heading("The default fire over a minute, against the 10th to 90th percentile of recorded fires");
  const fire = textureStatistics(startedTexture("fire").render(60).left, RATE);
  report("kurtosis", fire.kurtosis, "", within(REAL_FIRES.kurtosis));
  report("events", fire.eventsPerSecond, "a second", within(REAL_FIRES.eventsPerSecond));
  againstAudible(fire.octaveLevels).forEach((level, octave) =>
    report(`octave at ${62.5 * 2 ** octave} Hz`, level, "dB", within(REAL_FIRES.octaveLevels[octave])),
  );

  for (const [figure, range, presets, measure] of FIGURES) {
    heading(figure);
    for (const preset of presets) report(preset, measure(preset), "", within(range));
  }

  if (!hasShared) return heading("The comparison with recordings is skipped: it needs the files in ../shared");
  for (const pairing of PAIRINGS) {
    const [recording, name, preset] = pairing;
    heading(`Distance from ${recording}: ${name} "${preset}" over noise with the recording's spectrum`);
    for (const { statistic, texture, noise, differs } of likeness(pairing, 8)) {
      if (!differs) report(statistic, "-", "(the recording is like noise)");
      // Envelope means are the spectrum, which the noise copies from this one recording and a preset does not.
      else if (statistic === "mean") report(statistic, texture / noise, "(no target: the noise copies it)");
      else report(statistic, texture / noise, "", { atMost: 1 });
    }
  }
}
