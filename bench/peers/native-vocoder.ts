import { bandPasses } from "./native-filters.js";

/** For each of the 134 bands: a filter and a follower on the speech, which drive the gain after a filter on the carrier. */
export function nativeVocoder(context, speech, carrier) {
  const carrierBands = bandPasses(context, carrier);
  bandPasses(context, speech).forEach((band, index) => {
    const gain = new GainNode(context, { gain: 0 });
    band
      .connect(new WaveShaperNode(context, { curve: [1, 0, 1] }))
      .connect(new BiquadFilterNode(context, { type: "lowpass", frequency: 40 }))
      .connect(gain.gain);
    carrierBands[index].connect(gain).connect(context.destination);
  });
}
