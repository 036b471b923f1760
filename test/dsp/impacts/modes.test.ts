import { expect } from "chai";
import { impactPresets } from "../../../src/impacts/presets/index.js";
import { impactRelease, impactStrike } from "../../../src/index.js";
import { bandDb, errorDb, levelDb, peak, powerSpectrum } from "../../support/meters.js";
import { NO_BURST, RATE, create, db, measureMode, oneMode, probe, struck, wholeSpectrum } from "./support.js";

describe("impact modes", () => {
  for (const sampleRate of [8000, 16000, 22050, 44100, 48000, 96000, 192000]) {
    it(`have their pitch, decay and gain at ${sampleRate} Hz`, () => {
      const modes = [
        { frequency: 3700, gain: 0.1, decay: 0.6 },
        { frequency: 41.2, gain: 0.4, decay: 60 },
        { frequency: 987.65, gain: 0.2, decay: 2 },
      ];
      const samples = struck({ modes }, { ...NO_BURST, sampleRate }, 1.2);
      for (const { frequency, gain, decay } of modes) {
        const [from, to, window] = frequency < 100 ? [0.2, 1, 0.4] : [0.05, 0.3, 0.02];
        const measured = measureMode(samples, frequency, from, to, window, sampleRate);
        expect(measured.cents).to.be.closeTo(0, 0.05);
        expect(measured.decay / decay).to.be.closeTo(1, 0.002);
        const { amplitude } = probe(samples, frequency, from, window, sampleRate);
        expect(db(amplitude / (0.5 * gain)) + (60 * from) / decay).to.be.closeTo(0, 0.05);
      }
    });
  }

  it("are pure damped sinusoids", () => {
    for (const hz of [30, 1000, 11025, 21000]) {
      const samples = struck(oneMode(hz, 2), NO_BURST, 0.05);
      const wave = (phase) =>
        samples.map((_, i) => 0.5 * 1000 ** (-i / RATE / 2) * Math.sin((2 * Math.PI * hz * i) / RATE + phase));
      // The starting phase is free, so it is fitted.
      let phase = 0;
      for (let turn = 0; turn < 12; turn++) {
        const [fit, quadrature] = [wave(phase), wave(phase + Math.PI / 2)];
        const projection = quadrature.reduce((sum, value, i) => sum + value * (samples[i] - fit[i]), 0);
        phase += projection / quadrature.reduce((sum, value) => sum + value * value, 0);
      }
      expect(errorDb(samples, wave(phase)), `${hz} Hz`).to.be.below(-100);
    }
  });

  it("move together to put the lowest on the note", () => {
    const modes = [900, 300].map((frequency) => ({ frequency, gain: 0.5, decay: 1 }));
    const samples = struck({ modes, frequency: 440 }, NO_BURST);
    for (const hz of [440, 1320]) expect(probe(samples, hz, 0.1).amplitude).to.be.closeTo(0.25 * 10 ** -0.3, 0.001);
  });

  it("are dropped above the Nyquist frequency, also when detune takes them there", () => {
    expect(peak(struck(oneMode(4100), { ...NO_BURST, sampleRate: 8000 }))).to.equal(0);
    const renderer = create(NO_BURST).send(impactStrike(oneMode(15000)));
    const { left } = renderer.setSignal("detune", 1200, 0.1).setSignal("detune", 0, 0.2).render(0.3);
    expect(peak(left, 0.11 * RATE, 0.2 * RATE)).to.equal(0);
    expect(probe(left, 15000, 0.25).amplitude).to.be.closeTo(0.5, 0.01);
  });

  it("follow detune and damping as they ring", () => {
    const renderer = create(NO_BURST).send(impactStrike(oneMode(1000, 8)));
    const { left } = renderer.setSignal("detune", -1200, 0.1).setSignal("damping", 0.4, 0.1).render(0.5);
    const { cents, decay } = measureMode(left, 500, 0.2, 0.4);
    expect(cents).to.be.closeTo(0, 0.05);
    expect(decay).to.be.closeTo(2, 0.01);
    expect(peak(left.map((sample, i) => sample - (left[i - 1] ?? sample)))).to.be.below((Math.PI * 1001) / RATE);
  });

  it("are released one by one, or all at once", () => {
    const renderer = create(NO_BURST);
    [500, 1500, 2500].forEach((hz, i) => renderer.send(impactStrike({ ...oneMode(hz), id: i || undefined })));
    const { left } = renderer.send(impactRelease(0.2, 1), 0.1).send(impactRelease(0), 0.4).render(0.5);
    expect(measureMode(left, 1500, 0.13, 0.2, 0.02).decay).to.be.closeTo(0.2, 0.002);
    for (const hz of [500, 2500]) expect(probe(left, hz, 0.35).amplitude).to.be.closeTo(0.5, 0.005);
    expect(peak(left, 0.42 * RATE)).to.equal(0);
  });

  it("are panned with equal power, each strike to its own place", () => {
    const renderer = create(NO_BURST);
    const pans = { 500: -1, 1500: 0, 2500: 0.5 };
    for (const [hz, pan] of Object.entries(pans)) renderer.send(impactStrike({ ...oneMode(+hz), pan }));
    const { left, right } = renderer.render(0.1);
    for (const [hz, pan] of Object.entries(pans)) {
      const angle = ((pan + 1) * Math.PI) / 4;
      expect(probe(left, +hz, 0.05).amplitude).to.be.closeTo(Math.SQRT1_2 * Math.cos(angle), 0.001);
      expect(probe(right, +hz, 0.05).amplitude).to.be.closeTo(Math.SQRT1_2 * Math.sin(angle), 0.001);
    }
  });

  it("are equalised as they ring, without a click, and come back", () => {
    const renderer = create(NO_BURST).send(impactStrike(oneMode(200)));
    const { left } = renderer.setGains(0, 0.1).setGains(2, 0.2).setSignal("spectrum.tilt", 3, 0.3).render(0.4);
    expect(peak(left, 0.11 * RATE, 0.2 * RATE)).to.equal(0);
    expect(probe(left, 200, 0.25).amplitude).to.be.closeTo(1, 0.005);
    expect(db(probe(left, 200, 0.35).amplitude)).to.be.closeTo(3 * Math.log2(0.2), 0.05);
    expect(peak(left.map((sample, i) => sample - (left[i - 1] ?? sample)))).to.be.below(0.04);
  });

  it("do not clip when there are 1,024", () => {
    const modes = Array.from({ length: 1024 }, (_, i) => ({ frequency: 100 + 17 * i, gain: 1, decay: 1 }));
    expect(peak(struck({ modes }, {}, 0.1))).to.be.within(0.2, 0.9);
  });
});

describe("the contact burst", () => {
  /** The burst alone: the same strike without it is subtracted. */
  function burst(options = {}, noise = 1) {
    const take = (level) => struck({ material: "stone" }, { ...options, signals: { noise: level } }, 0.1);
    const modes = take(0);
    return take(noise).map((sample, i) => sample - modes[i]);
  }

  function meanSpectrum(options) {
    const spectra = Array.from({ length: 120 }, (_, seed) => wholeSpectrum(burst({ ...options, seed })));
    return spectra[0].map((_, bin) => spectra.reduce((sum, power) => sum + power[bin], 0) / spectra.length);
  }

  it("starts with the strike, and scales with noise", () => {
    expect(burst()[0]).to.not.equal(0);
    expect(levelDb(burst({}, 2)) - levelDb(burst())).to.be.closeTo(6.02, 0.01);
  });

  it("is noise without gaps, and is equalised by the bands", () => {
    const plain = meanSpectrum({});
    const levels = Array.from({ length: 40 }, (_, i) => bandDb(plain, RATE, 1000 + 200 * i, 1200 + 200 * i));
    for (let i = 1; i < levels.length; i++) expect(levels[i] - levels[i - 1]).to.be.within(-2.5, 2);
    const cut = meanSpectrum({ gains: (hz) => (hz < 3000 ? 1 : 0.1) });
    expect(bandDb(cut, RATE, 500, 2000) - bandDb(plain, RATE, 500, 2000)).to.be.closeTo(0, 0.5);
    expect(bandDb(cut, RATE, 4500, 9000) - bandDb(plain, RATE, 4500, 9000)).to.be.closeTo(-20, 2);
  });
});

describe("blur", () => {
  const blurred = (blur, sampleRate = RATE, seed = 1) =>
    struck(oneMode(1000), { signals: { noise: 0, blur }, sampleRate, seed }, 6);

  for (const sampleRate of [8000, 44100, 96000]) {
    it(`makes a mode a root raised cosine band 43 Hz wide, of the same power, at ${sampleRate} Hz`, () => {
      // One seed has only 256 draws, whose two halves differ by half a decibel by chance.
      const takes = [1, 2, 3, 4].map((seed) => blurred(1, sampleRate, seed));
      const samples = Float32Array.from(takes.flatMap((take) => Array.from(take)));
      const spectra = takes.map((take) => powerSpectrum(take, sampleRate === 8000 ? 4096 : 32768));
      const power = spectra[0].map(
        (_, bin) => spectra.reduce((sum, spectrum) => sum + spectrum[bin], 0) / takes.length,
      );
      const level = (low, high) => bandDb(power, sampleRate, 1000 + low, 1000 + high) - levelDb(samples);
      expect(levelDb(samples)).to.be.closeTo(db(0.5 * Math.SQRT1_2), 0.5);
      for (const hz of [10, 21.5, 32, 43]) {
        // The integral of (1 + cos(pi f / 43)) / 86.
        const share = hz / 43 + Math.sin((Math.PI * hz) / 43) / Math.PI;
        expect(10 ** (level(-hz, hz) / 10), `within ${hz} Hz`).to.be.closeTo(share, 0.04);
      }
      expect(level(-43, 0)).to.be.closeTo(level(0, 43), 1);
      expect(Math.max(level(-1000, -86), level(86, 2900))).to.be.below(-45);
    });
  }

  it("leaves half the power in the sinusoid at 0.5, and acts on a ringing strike", () => {
    expect(db(probe(blurred(0.5), 1000, 3, 6).amplitude / 0.5)).to.be.closeTo(-3, 1);
    const { left } = create(NO_BURST)
      .send(impactStrike(oneMode(1000)))
      .setSignal("blur", 1, 0.1)
      .render(4);
    expect(probe(left, 1000, 0.05).amplitude).to.be.closeTo(0.5, 0.001);
    expect(probe(left, 1000, 2.1, 3.6).amplitude).to.be.below(0.15);
  });

  // The paper's measure: its reference has the gains applied to the bands in the time domain, after synthesis.
  it("gives the paper's glass a transient error below -100 dB", () => {
    const { modes } = impactPresets().blurredGlass;
    const onset = 0.1 * RATE;
    const take = (list) =>
      create({ signals: { blur: 1, noise: 0 } })
        .send(impactStrike({ modes: list }), 0.1)
        .render(0.15).left;
    const reference = new Float64Array(Math.round(0.15 * RATE));
    for (const mode of modes) {
      const steady = take(modes.map((other) => ({ ...other, gain: other === mode ? mode.gain : 0, decay: 1000 })));
      const rate = Math.log(1000) * (1 / mode.decay - 1 / 1000);
      for (let i = onset; i < reference.length; i++) reference[i] += steady[i] * Math.exp((-rate * (i - onset)) / RATE);
    }
    const error = errorDb(take(modes), reference);
    expect(error).to.be.below(-100);
  });
});
