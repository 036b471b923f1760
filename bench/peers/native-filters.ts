import { layoutCentres } from "../../src/engine/bands/layouts.js";

/** White noise through one band-pass filter and gain for each of the 134 bands, in mono. */
export function nativeFilters({ rawContext: context }) {
  const buffer = context.createBuffer(1, context.sampleRate, context.sampleRate);
  buffer.copyToChannel(
    Float32Array.from({ length: buffer.length }, () => Math.random() - 0.5),
    0,
  );
  const source = new AudioBufferSourceNode(context, { buffer, loop: true });
  layoutCentres("erb").forEach((hz, band, centres) => {
    const frequency = Math.max(20, hz);
    const Q = frequency / Math.abs(hz - centres[band > 0 ? band - 1 : 1]);
    source
      .connect(new BiquadFilterNode(context, { type: "bandpass", frequency, Q }))
      .connect(new GainNode(context, { gain: 0.5 }))
      .connect(context.destination);
  });
  source.start();
}
