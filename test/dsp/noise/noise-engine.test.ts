import { expect } from "chai";
import fc from "fast-check";
import { BandNoise } from "../../../src/synthesis/band-noise/band-noise.js";
import { Arena } from "../../../src/wasm/arena.js";
import { wasmBytes } from "../../../src/wasm/bytes.js";
import { Heap } from "../../../src/wasm/heap.js";
import { correlation, errorDb, firstSound, levelDb, meanSquare, peak, powerDb } from "../../support/meters.js";
import { GATE, NOISE_OFF, NOISE_ON, idleNoise, noise, onlyBand } from "../../support/noise.js";
import { isolation } from "../../support/noise-meters.js";

const RATE = 44100;

const layouts = fc.oneof(
  fc.constantFrom("erb", [0], [4000], [0, 96000], [100, 105, 10000]),
  fc
    .uniqueArray(fc.integer({ min: 0, max: 5000 }), { minLength: 1, maxLength: 12 })
    .map((steps) => steps.sort((a, b) => a - b).map((step) => 5 * step)),
);

const scenes = fc.record({
  layout: layouts,
  sampleRate: fc.constantFrom(8000, 11025, 44100, 48000, 192000),
  seed: fc.integer(),
  calls: fc.array(
    fc.record({
      kind: fc.constantFrom("on", "off", "gains", "width", "tilt"),
      frame: fc.integer({ min: 0, max: 2500 }),
      amount: fc.constantFrom(0, 1e-30, 0.3, 1),
    }),
    { maxLength: 12 },
  ),
});

/** Both channels of a scene, end to end. */
function play({ calls, ...options }, blockSize, simd = true) {
  const renderer = noise({ ...options, simd });
  const envelope = { ...GATE, attack: 0.002, release: 0.003 };
  for (const { kind, frame, amount } of calls) {
    const time = frame / options.sampleRate;
    if (kind === "on") renderer.send({ type: "attack", envelope, velocity: amount }, time);
    else if (kind === "off") renderer.send({ type: "release", envelope }, time);
    else if (kind === "gains") renderer.setGains((_, band) => ((band + frame) % 3) * 500 * amount, time, 0.004);
    else if (kind === "width") renderer.setSignal("width", amount, time);
    else renderer.setSignal("spectrum.tilt", 96 * amount - 48, time);
  }
  const output = new Float32Array(6000);
  const [left, right] = [output.subarray(0, 3000), output.subarray(3000)];
  for (let at = 0; at < left.length; at += blockSize) {
    renderer.fill(left.subarray(at, at + blockSize), right.subarray(at, at + blockSize));
  }
  return output;
}

function expectSame(samples, reference, belowDb) {
  if (peak(reference) === 0) expect(peak(samples)).to.equal(0);
  else expect(errorDb(samples, reference)).to.be.below(belowDb);
}

describe("band noise: engine", () => {
  it("is finite, and the same in blocks of any size", () => {
    const property = fc.property(scenes, fc.constantFrom(1, 37, 64, 192, 256), (scene, blockSize) => {
      expectSame(play(scene, blockSize), play(scene, 128), -110);
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  it("is the same from SIMD and TypeScript kernels", () => {
    expect(noise().heap.simd).to.not.equal(null);
    const property = fc.property(scenes, (scene) => expectSame(play(scene, 128), play(scene, 128, false), -100));
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  it("starts on a note's sample with the noise that would have been playing", () => {
    const options = { seed: 3, signals: { width: 0.7 } };
    const always = noise(options).render(0.2);
    const gated = idleNoise(options);
    for (const frame of [1001, 1200, 7007]) gated.send(NOISE_ON, frame / RATE).send(NOISE_OFF, (frame + 100) / RATE);
    const { right } = gated.render(0.2);
    const isOn = (at) => [1001, 1200, 7007].some((frame) => at >= frame && at < frame + 100);
    expect(firstSound(right)).to.equal(1001);
    expect(
      errorDb(
        right,
        always.right.map((sample, at) => (isOn(at) ? sample : 0)),
      ),
    ).to.equal(-Infinity);
  });

  it("has its full power from the first sample", () => {
    let power = 0;
    for (let seed = 0; seed < 100; seed++) power += meanSquare(noise({ seed }).render(16 / RATE).left) / 100;
    expect(powerDb(power)).to.be.closeTo(-18, 0.5);
  });

  it("leaves nothing of an earlier sound to be heard later", () => {
    for (let pause = 0; pause < 8; pause++) {
      const renderer = noise().setGains(0, 640 / RATE);
      renderer.send(NOISE_OFF, (704 + 64 * (pause % 4)) / RATE).send(NOISE_ON, (2048 + 64 * pause) / RATE);
      renderer.setGains(1e-6, 4096 / RATE);
      expect(peak(renderer.render(0.2).left, 2048)).to.be.within(1e-8, 1e-6);
    }
  });

  it("gives a band the same noise whether or not it has been silent", () => {
    const steady = noise({ gains: onlyBand(60) }).render(1).left;
    const { left } = noise({ gains: 0 }).setGains(onlyBand(60), 0.5).render(1);
    expect(peak(left, 0, RATE / 2)).to.equal(0);
    expect(errorDb(left.subarray(0.51 * RATE), steady.subarray(0.51 * RATE))).to.equal(-Infinity);
  });

  it("widens at constant power, from one channel to two unrelated ones", () => {
    for (const width of [0, 0.5, 1]) {
      const { left, right } = noise({ signals: { width } }).render(2);
      expect(correlation(left, right)).to.be.closeTo(Math.cos((width * Math.PI) / 2), 0.015);
      for (const channel of [left, right]) expect(levelDb(channel)).to.be.closeTo(-18, 0.15);
    }
  });

  it("glides to a new width without a click", () => {
    const renderer = noise({ gains: onlyBand(3) });
    for (let step = 1; step < 20; step++) renderer.setSignal("width", step % 2, step / 20);
    const { right } = renderer.render(1);
    expect(peak(right.subarray(1).map((sample, at) => sample - right[at]))).to.be.below(0.05 * peak(right));
  });

  it("is as clean after ten hours as at first", () => {
    const memory = new Arena(new Heap(wasmBytes()));
    const centresHz = [2950, 3000, 3050];
    const source = new BandNoise(memory, RATE, 1, centresHz);
    const gains = memory.floats(12);
    gains.data.fill(1, 4, 8);
    for (let block = 0; block < (36000 * RATE) / 64; block++) source.skip();
    const samples = new Float32Array(64 * 8000);
    for (let at = 0; at < samples.length; at += 64) {
      source.render(gains, { value: 0 });
      samples.set(source.left.data, at);
    }
    const { level, leak } = isolation(samples, RATE, centresHz, 1);
    expect(level).to.be.closeTo(0, 0.6);
    expect(leak).to.be.below(-50);
  });
});
