import { faustBlock } from "../support/faust.js";

/** A function that renders the next block of one noise through a sixth-order band-pass and a gain for each band. */
export function faustBands(centresHz) {
  const bands = Array.from(centresHz, (hz, band) => {
    const half = Math.abs(hz - centresHz[band > 0 ? band - 1 : 1]) / 2;
    return `fi.bandpass(3, ${Math.max(5, hz - half)}, ${hz + half}) * hslider("gain${band}", 1, 0, 4, 0.001)`;
  });
  return faustBlock("bands", `no.noise * 0.2 <: ${bands.join(", ")} :> _`);
}
