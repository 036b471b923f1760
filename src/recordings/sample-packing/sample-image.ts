// Reads a model's stereo image at each of a sample's columns and noise bands.
import type { SoundModelLike } from "../../model/sound-model.js";
import { BANDS, type SampleImage, lowerEdgeHz } from "./packed-sample.js";

type Image = NonNullable<SoundModelLike["image"]>;

/** The mean balance and correlation of the image's bands that overlap a range. */
function readImage({ edges, balance, correlation }: Image, lowHz: number, highHz: number): [number, number] {
  let [balances, correlations, count] = [0, 0, 0];
  for (let band = 0; band < balance.length && edges[band] <= highHz; band++) {
    if (edges[band + 1] <= lowHz) continue;
    balances += balance[band];
    correlations += correlation[band];
    count++;
  }
  return count > 0 ? [balances / count, correlations / count] : [0, 1];
}

export function sampleImage(image: Image, columnsHz: number[]): SampleImage {
  const columns = columnsHz.flatMap((hz, column) => {
    const [balance, correlation] = readImage(image, hz, hz);
    // The image does not say which side leads, so the columns take turns.
    const turns = ((column % 2 ? 1 : -1) * Math.acos(correlation)) / (2 * Math.PI);
    return [Math.sqrt(1 - balance), Math.sqrt(1 + balance), turns];
  });
  const bands = Array.from({ length: BANDS }, (_, band) => {
    const [balance, correlation] = readImage(image, lowerEdgeHz(band), lowerEdgeHz(band + 1));
    const common = Math.min(1 - Math.abs(balance), Math.max(0, correlation) * Math.sqrt(1 - balance ** 2));
    return [common, 1 - balance - common, 1 + balance - common];
  });
  return { columns: Float32Array.from(columns), bands: Float32Array.from(bands.flat()) };
}
