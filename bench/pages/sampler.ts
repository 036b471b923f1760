import * as Tone from "tone";
import { SpectralSampler, loadModel } from "tone-spectral";
import { offlineRace } from "../support/offline-race.js";

export default async function (bytes) {
  const model = await loadModel(Uint8Array.from(bytes));
  const chord = Array.from({ length: 16 }, (_, i) => Tone.mtof(43 + 3 * i));
  const held = (options) => ({
    seconds: 20,
    build: () => new SpectralSampler(model, options).toDestination().triggerAttack(chord, 0, 0.05),
  });
  return offlineRace({ held: held({}), morphing: held({ morphTarget: model, morph: 0.5 }) });
}
