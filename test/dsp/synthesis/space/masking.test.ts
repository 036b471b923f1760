import { expect } from "chai";
import * as Dsp from "../../../../src/index.js";
import { pointAt, stereoDb } from "../../../support/binaural.js";
import { bandDb, firstSound, octaveBands, peak, powerDb, powerSpectrum } from "../../../support/meters.js";
import { createStage } from "../../../support/stage.js";
import { RATE, roughnessDb } from "./support.js";

const { FIRE_ENGINE, RAIN_ENGINE } = Dsp;
const KINDS = ["FIRE", "BIRD", "STREAM", "INSECT", "WIND", "FROG", "WAVE", "THUNDER"].map(
  (name) => Dsp[`${name}_ENGINE`],
);
const FAR = pointAt(40, 400);

/** A stage with rain as a point ahead, which is cheaper to render than rain all round. */
function inRain(options = {}) {
  const stage = createStage(options);
  return { ...stage, rain: stage.add(RAIN_ENGINE, { place: pointAt(0) }) };
}

/** The largest difference at either ear, among the third octaves that are within 50 dB of the loudest. */
function worstBandDb(heard, reference) {
  const levels = ({ left, right }) =>
    [left, right]
      .map((samples) => powerSpectrum(samples, 8192))
      .flatMap((power) => octaveBands(25, 16000).map(({ low, high }) => bandDb(power, RATE, low, high)));
  const [ours, full] = [levels(heard), levels(reference)];
  const floor = Math.max(...full) - 50;
  return Math.max(...full.map((db, i) => (db > floor ? Math.abs(ours[i] - db) : 0)));
}

/** Renders a world with masking and in full, from its first second on. */
function compare(seconds, build) {
  const [masked, full] = [true, false].map((isMasking) => {
    const stage = createStage({ isMasking });
    build(stage);
    stage.render(1);
    return { ...stage, sum: stage.render(seconds) };
  });
  const slept = masked.voices.reduce((total, { sleptShare }) => total + sleptShare, 0);
  return { worstDb: worstBandDb(masked.sum, full.sum), slept };
}

const tone = (hz, level) => Dsp.textureEngine({ version: 2, maxPeakDb: 0, steady: { tones: [{ hz, level }] } });

describe("masking among placed sounds", () => {
  it("keeps a world within 1 dB in each third octave, while most of it sleeps @long", () => {
    const { worstDb, slept } = compare(2, ({ add }) => {
      add(RAIN_ENGINE, { place: "around" });
      for (let i = 0; i < 12; i++) add(KINDS[i % 8], { place: { at: pointAt(137 * i, 15 * 1.4 ** i), radius: i % 2 } });
    });
    expect(slept).to.be.above(4);
    expect(worstDb).to.be.below(1);
  });

  it("keeps sources that are each masked, but would be missed together @long", () => {
    const { worstDb, slept } = compare(1, ({ add }) => {
      add(RAIN_ENGINE, { place: pointAt(0) });
      for (let i = 0; i < 16; i++) add(tone(930 + 9 * i, -6), { place: pointAt(90, i < 13 ? 260 + 6 * i : 100 * i) });
    });
    expect(slept).to.be.above(1);
    expect(worstDb).to.be.below(1);
  });

  it("lets a far source sleep under a near one, at any sample rate @long", () => {
    for (const sampleRate of [8000, 44100, 96000]) {
      const { add, render, rain } = inRain({ sampleRate });
      const fire = add(FIRE_ENGINE, { place: FAR });
      render(0.6);
      render(0.3);
      expect([rain.sleptShare, fire.sleptShare, peak(fire.heard.left)], `${sampleRate} Hz`).to.eql([0, 1, 0]);
    }
  });

  const AWAKE = {
    "is alone": (stage) => (stage.rain.send({ type: "stop" }), {}),
    "is turned up": () => ({ volume: 100 }),
    "has its bands turned up": () => ({ gains: 16, place: pointAt(40, 200) }),
    "feeds another input": () => ({ mix: "other" }),
    "is louder than a masker that is turned down": (stage) => (stage.rain.setVolume(0.01, 0), {}),
    "lies in bands that the masker lacks": (stage) => (stage.rain.setGains((hz) => Number(hz > 2000)), {}),
  };
  for (const [name, prepare] of Object.entries(AWAKE))
    it(`plays a far source unchanged if it ${name} @long`, () => {
      const [masked, full] = [true, false].map((isMasking) => {
        const stage = inRain({ isMasking });
        const fire = stage.add(FIRE_ENGINE, { place: FAR, ...prepare(stage) });
        stage.render(1);
        return fire.heard.left;
      });
      expect(peak(full)).to.be.above(0);
      expect(masked).to.eql(full);
    });

  it("learns that a tone is louder than textures usually are @long", () => {
    const slept = [-30, -1].map((level) => {
      const { add, render } = inRain();
      const voice = add(tone(200, level), { place: pointAt(0, 150) });
      render(1.5);
      return voice.sleptShare;
    });
    expect(slept[0]).to.be.above(0.5);
    expect(slept[1]).to.equal(0);
  });

  it("keeps a source awake for its events to be reported @long", () => {
    const { add, render } = inRain();
    const fire = add(FIRE_ENGINE, { place: FAR });
    fire.setup.events.isWanted = true;
    render(1);
    expect(fire.sleptShare).to.equal(0);
  });

  const WAKINGS = {
    "the masker stops": [0.13, ({ rain }) => rain.send({ type: "stop", fadeSeconds: 0 })],
    "it is moved near": [0.02, (_, voice) => voice.setPlace(pointAt(40, 2))],
    "it feeds another input": [0.005, (_, voice) => voice.setMix(null)],
    "it loses its place": [0.005, (_, voice) => voice.setPlace(null)],
  };
  for (const [name, [seconds, act]] of Object.entries(WAKINGS))
    it(`wakes within ${seconds} s, with no click, when ${name} @long`, () => {
      const stage = inRain();
      const voice = stage.add(tone(200, -26), { place: FAR });
      stage.render(0.7);
      const dozing = voice.heard.left;
      expect(voice.setup.placement.isAsleep).to.equal(true);
      expect(roughnessDb(dozing, 200) - powerDb(peak(dozing) ** 2)).to.be.below(-60);
      act(stage, voice);
      stage.render(0.4);
      const waking = Float32Array.from([...new Float32Array(0.1 * RATE), ...voice.heard.left]);
      expect(firstSound(voice.heard.left) / RATE).to.be.within(0, seconds);
      expect(roughnessDb(waking, 200) - powerDb(peak(waking) ** 2)).to.be.below(-60);
    });

  it("is awake by the time that its volume rises @long", () => {
    const { add, render } = inRain();
    const fire = add(FIRE_ENGINE, { place: FAR }).setVolume(400, 1);
    render(0.8);
    expect(fire.setup.placement.isAsleep).to.equal(true);
    render(0.17);
    render(0.3);
    expect(fire.sleptShare).to.equal(0);
  });

  it("keeps a rhythm in time, and plays a stop and a ramp of its place, through a sleep @long", () => {
    const beep = { seconds: 0.02, perSecond: 3.3, tones: [{ hz: 500, level: -20 }] };
    const [masked, full] = [true, false].map((isMasking) => {
      const { add, render } = inRain({ isMasking });
      const clock = add(Dsp.textureEngine({ version: 2, rhythms: [beep] }), { place: pointAt(0, 2000) });
      const fire = add(FIRE_ENGINE, { place: FAR }).send({ type: "stop", fadeSeconds: 0.2 }, 0.9);
      clock.setPlace(pointAt(0, 1), 0.8, 1);
      fire.setPlace(pointAt(0, 1), 1.5);
      render(1.98);
      const { sleptShare } = clock;
      render(0.3);
      expect(peak(fire.heard.left)).to.equal(0);
      const { left } = clock.heard;
      return { sleptShare, db: stereoDb(clock.heard), onset: left.findIndex((sample) => sample > 0.3 * peak(left)) };
    });
    expect(masked.sleptShare).to.be.above(0.5);
    expect(masked.db).to.be.closeTo(full.db, 0.2);
    expect(masked.onset).to.be.closeTo(full.onset, RATE / 500);
  });

  it("gives the same samples in whatever order the engines take their turns @long", () => {
    const [forward, backward] = [false, true].map((isReversed) => {
      const { add, render, voices, rain } = inRain();
      for (let i = 0; i < 6; i++) add(KINDS[i], { place: pointAt(60 * i, 70 + 30 * i) });
      rain.setVolume(0.3, 1).setVolume(2, 1.5);
      render(3, isReversed ? [...voices].reverse() : voices);
      expect(voices[6].sleptShare).to.be.within(0.2, 0.9);
      return voices.map(({ heard }) => heard.left);
    });
    expect(forward).to.eql(backward);
  });
});

describe("a ball that is too far away for its points to be told apart", () => {
  it("has the spectrum that it has with points, within 1 dB in each third octave @long", () => {
    for (const engine of [RAIN_ENGINE, Dsp.STREAM_ENGINE, Dsp.FROG_ENGINE]) {
      const [narrow, wide] = [0.99, 1.01].map((radius) => {
        const { add, render } = createStage();
        const voice = add(engine, { place: { at: pointAt(30, 50), radius }, refDistance: 3 - radius });
        const sum = render(6);
        expect(voice.setup.placement.space.spots.length > 0).to.equal(radius > 1);
        return sum;
      });
      expect(worstBandDb(narrow, wide), engine.info.name).to.be.below(1);
    }
  });
});
