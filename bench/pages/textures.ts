import * as Spectral from "tone-spectral";
import { offlineRace } from "../support/offline-race.js";

/** White noise through one band-pass filter and gain for each of the 134 bands, in mono. */
function nativeFilters({ rawContext: raw }) {
  const source = raw.createBufferSource();
  source.buffer = raw.createBuffer(1, raw.sampleRate, raw.sampleRate);
  source.buffer.copyToChannel(
    Float32Array.from({ length: raw.sampleRate }, () => Math.random() - 0.5),
    0,
  );
  source.loop = true;
  source.start();
  for (let band = 0; band < 134; band++) {
    const filter = new BiquadFilterNode(raw, { type: "bandpass", frequency: 40 * 500 ** (band / 133), Q: 20 });
    source
      .connect(filter)
      .connect(new GainNode(raw, { gain: 0.5 }))
      .connect(raw.destination);
  }
}

export default function (cases) {
  const graphs = cases.map(([label, name, options]) => [
    label,
    { build: () => new Spectral[name](options).toDestination().start(0), seconds: 20 },
  ]);
  return offlineRace({ filters: { build: nativeFilters, seconds: 4 }, ...Object.fromEntries(graphs) });
}
