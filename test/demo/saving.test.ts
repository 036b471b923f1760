// Save WAV and Save loop.
import { expect } from "chai";
import { RAIN_ENGINE, renderLoop } from "tone-spectral/dsp";
import { Tape } from "../../demo/audio/tape.js";
import { playground, readWav, rmsDb } from "./visit.js";

describe("the tape", () => {
  const RATE = 1000;

  /** Records `seconds` with a click at each of the times, in pieces of 0.1 s. */
  function recorded(seconds, ...times) {
    const samples = new Float32Array(2 * RATE * seconds);
    for (const time of times) samples[2 * Math.round(RATE * time) + 1] = 0.5;
    const tape = new Tape(RATE);
    for (let at = 0; at < samples.length; at += 200) tape.add(samples.slice(at, at + 200));
    const sound = tape.read();
    const clicks = [...(sound?.right ?? [])].flatMap((sample, frame) => (sample ? [frame] : []));
    return sound && { frames: sound.left.length, clicks };
  }

  it("trims the ends to the sample, and keeps the silences between", () => {
    expect(recorded(9, 2.037, 2.787, 5.037)).to.eql({ frames: 3001, clicks: [0, 750, 3000] });
  });

  it("keeps the 30 seconds before the last sound, however long ago that was", () => {
    expect(recorded(200, 1, 15, 40.05)).to.eql({ frames: 25051, clicks: [0, 25050] });
    expect(recorded(200, 1, 150)).to.eql({ frames: 1, clicks: [0] });
    expect(recorded(5)).to.equal(undefined);
  });
});

describe("saving from the playground", () => {
  const { go } = playground();

  it("keeps the rest between two drums in Save WAV", async () => {
    const { page, press, hears, fallsSilent, playsFor, saved } = await go("drums");
    for (const rest of [1, 0.2]) {
      await press("hat");
      await hears();
      // This leaves nothing connected to the output.
      await page.keyboard.press("Escape");
      await fallsSilent();
      await playsFor(rest);
    }
    const { left, sampleRate } = readWav(await saved("Save WAV"));
    const sounding = [...left].flatMap((sample, frame) => (sample ? [frame] : []));
    const longestRest = sounding.reduce((most, frame, i) => Math.max(most, frame - (sounding[i - 1] ?? 0)), 0);
    expect(longestRest / sampleRate).to.be.above(1);
    expect(sounding[0] / sampleRate).to.be.below(0.05);
  });

  it("saves a loop of the chosen length, which is the one that renderLoop makes of the page's settings", async () => {
    const gains = Array.from({ length: 134 }, (_, band) => band % 2);
    const { page, follow, saved } = await go(
      `rain?preset="garden"&surface="tent"&intensity=0.7&spectrum.tilt=-1&volume=-6&gains=[${gains}]`,
    );
    await page.evaluate("Math.random = () => 0.5; 0");
    async function loopOf(seconds) {
      await page.getByRole("spinbutton", { name: "seconds" }).fill(`${seconds}`);
      const loop = readWav(await saved("Save loop"));
      expect(loop.left.length / loop.sampleRate).to.equal(seconds);
      return loop;
    }
    const signals = { leaves: 0, tent: 1, intensity: 0.7, "spectrum.tilt": -1 };
    const expected = renderLoop(RAIN_ENGINE, { preset: "garden", signals, gains, seconds: 2.5, seed: 2 ** 30 });
    const { right } = await loopOf(2.5);
    expect(rmsDb(right.map((sample, i) => sample - 10 ** (-6 / 20) * expected.right[i]))).to.be.below(-90);
    expect(rmsDb(right)).to.be.above(-50);

    const levels = [];
    for (const link of ["mixer?stream={}", "mixer?crickets={}", "mixer?stream={}&crickets={}"]) {
      await follow(link);
      levels.push((await loopOf(1)).left);
    }
    expect(rmsDb(levels[2].map((sum, i) => sum - levels[0][i] - levels[1][i]))).to.be.below(-90);
    for (const link of ['recipes?recipe="fan"&speed=1.5', 'custom?recipe="stream"&preset="river"']) {
      await follow(link);
      expect(rmsDb((await loopOf(1)).left), link).to.be.within(-40, -18);
    }
  });

  it("refuses a bad length, and gives up a loop on Cancel", async () => {
    const { page, press, saved } = await go("stream");
    const length = page.getByRole("spinbutton", { name: "seconds" });
    const names = [];
    page.on("download", (file) => names.push(file.suggestedFilename()));
    for (const text of ["", "0", "1e9"]) {
      await length.fill(text);
      await press("Save loop");
      await page.getByText("The length must be from 1 to 120 seconds.").waitFor();
    }
    await length.fill("1");
    await page.getByRole("button", { name: "Save loop" }).evaluate((button) => (button.click(), button.click()));
    await length.fill("3");
    expect(readWav(await saved("Save loop")).left.length).to.equal(3 * 44100);
    expect(names).to.eql(["stream-loop.wav"]);
  });
});
