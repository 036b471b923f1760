import { layoutCentres } from "../../src/engine/bands/layouts.js";

export function loopedNoise(context, channels = 1) {
  const buffer = context.createBuffer(channels, context.sampleRate, context.sampleRate);
  for (let channel = 0; channel < channels; channel++)
    buffer.copyToChannel(
      Float32Array.from({ length: buffer.length }, () => Math.random() - 0.5),
      channel,
    );
  const source = new AudioBufferSourceNode(context, { buffer, loop: true });
  source.start();
  return source;
}

/** One band-pass filter on `source` for each of the 134 bands. */
export const bandPasses = (context, source) =>
  Array.from(layoutCentres("erb")).map((hz, band, centres) => {
    const frequency = Math.max(20, hz);
    const Q = frequency / Math.abs(hz - centres[band > 0 ? band - 1 : 1]);
    return source.connect(new BiquadFilterNode(context, { type: "bandpass", frequency, Q }));
  });

export function nativeEqualiser(context, source) {
  for (const band of bandPasses(context, source))
    band.connect(new GainNode(context, { gain: 0.5 })).connect(context.destination);
}

/** White noise through a filter and a gain for each band, in mono. */
export const nativeFilters = ({ rawContext }) => nativeEqualiser(rawContext, loopedNoise(rawContext));
