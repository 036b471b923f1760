import { Renderer } from "../../../../src/index.js";
import { Random } from "../../../../src/math/random.js";
import { createSpace } from "../../../../src/synthesis/space/spatialiser.js";

export const RATE = 44100;

/** A renderer of an engine that plays `sampleAt(frame, channel)`. The engine's setup is in `renderer.setup`. */
export function placed(sampleAt, options = {}, placedAs = "mono") {
  let setup;
  const definition = {
    info: { name: "test", signals: {}, placedAs, latencySamples: () => 0 },
    prepare: () => ({ config: null, checkEvent: (event) => event, createSpace }),
    create(given) {
      setup = given;
      let frame = 0;
      function render(left, right, start, end) {
        for (let i = start; i < end; i++, frame++) {
          left[i] = sampleAt(frame, 0);
          right[i] = placedAs === "mono" ? left[i] : sampleAt(frame, 1);
        }
      }
      return { handle() {}, tick() {}, render };
    },
  };
  return Object.assign(new Renderer(definition, options), { setup });
}

export function noise(options = {}, placedAs = "independent") {
  const random = new Random(1);
  return placed(() => random.uniform() - 0.5, options, placedAs);
}

export const tone = (hz, options = {}) => placed((frame) => Math.sin((2 * Math.PI * hz * frame) / RATE), options);

export const impulse = (options = {}) => placed((frame) => Number(frame === 1000), options).render(0.1);

/** The largest jump in a tone after its start, in dB. The filter removes a steady tone, and leaves -40 dB of a step of 0.01. */
export function roughnessDb(samples, hz) {
  const angle = (2 * Math.PI * hz) / RATE;
  let largest = 0;
  for (let i = 0.05 * RATE; i < samples.length; i++)
    largest = Math.max(largest, Math.abs(samples[i] - 2 * Math.cos(angle) * samples[i - 1] + samples[i - 2]));
  return 20 * Math.log10(largest);
}
