// What a Renderer fills in, warns of and refuses. test/browser/renderer-presets.test.ts compares it with the nodes.
import { expect } from "chai";
import * as dsp from "../../../src/index.js";
import { noteHz } from "../../../src/math/notes.js";
import { levelDb } from "../../support/meters.js";
import { measureMode } from "../impacts/support.js";

const { IMPACT_ENGINE, PARTIALS_ENGINE, Renderer, impactStrike, partialsAttack, partialsConfig, partialsRelease } = dsp;

const model = { duration: 2, tracks: [{ times: [0, 2], frequencies: [500, 500], amplitudes: [0.1, 0.1] }] };
const player = dsp.playerConfig(model);
const recorded = dsp.recordedTextureConfig(model);
const curves = { attackCurve: "linear", decayCurve: "exponential", releaseCurve: "exponential" };
const envelope = { attack: 0.005, decay: 0.1, sustain: 1, release: 0.05, ...curves };

/** Plays events a tenth of a second apart. */
function play(engine, options, ...events) {
  const renderer = new Renderer(engine, options);
  events.forEach((event, index) => renderer.send(event, index / 10));
  return renderer.render(0.4).left;
}

function expectSame(actual, expected) {
  expect(levelDb(expected)).to.be.within(-80, 0);
  expect(actual.findIndex((sample, i) => sample !== expected[i])).to.equal(-1);
}

function warningsOf(body) {
  const { warn } = console;
  const warnings = [];
  console.warn = (text) => warnings.push(text);
  try {
    body();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

describe("a Renderer", () => {
  const fades = [
    { type: "start", fadeSeconds: 0.02 },
    { type: "stop", fadeSeconds: 0.1 },
  ];
  const notes = [
    { type: "attack", envelope, velocity: 1 },
    { type: "release", envelope },
  ];
  const weather = [...fades, { type: "oneOff", velocity: 1, duration: 1 }];
  const strikes = [
    { type: "strike", material: "glass", velocity: 1 },
    { type: "polyphony", maxPolyphony: 64 },
    { type: "release", seconds: 0.1, target: "all" },
  ];
  const playing = [
    { type: "start", offset: 0, fadeSeconds: 0 },
    { type: "stop", fadeSeconds: 0 },
  ];

  for (const [name, whole, config, bareConfig] of [
    ["NOISE_ENGINE", notes, null],
    ["FIRE_ENGINE", weather, null],
    ["WIND_ENGINE", weather, null],
    ["RAIN_ENGINE", weather, null],
    ["WAVE_ENGINE", weather, null],
    ["IMPACT_ENGINE", strikes, { maxPolyphony: 64 }],
    ["PARTIALS_ENGINE", [notes[0], { type: "note", portamento: 0 }, notes[1]], partialsConfig()],
    ["PLAYER_ENGINE", playing, player, { model: player.model }],
    ["RECORDED_TEXTURE_ENGINE", fades, recorded, recorded],
  ]) {
    it(`gives ${name} defaults for what its config and events leave out`, () => {
      // Without `prepare`, the engine gets exactly what is written here.
      const { info, create } = dsp[name];
      const bare = whole.map(({ type }) => ({ type }));
      expectSame(play(dsp[name], { config: bareConfig }, ...bare), play({ info, create }, { config }, ...whole));
    });

    it(`names the field of an event that ${name} cannot play`, () => {
      const renderer = new Renderer(dsp[name], { config });
      expect(() => renderer.send({})).to.throw(/event.type must be one of/);
      for (const { type, ...fields } of whole) {
        for (const field of Object.keys(fields)) expect(() => renderer.send({ type, [field]: NaN })).to.throw(field);
      }
    });
  }

  it("names a field that has no default", () => {
    for (const [engine, config, event, message] of [
      [IMPACT_ENGINE, undefined, { type: "store", key: 1 }, "event.modes"],
      [IMPACT_ENGINE, undefined, { type: "store", modes: null }, "event.key"],
      [PARTIALS_ENGINE, undefined, { type: "timbre" }, "event.timbre"],
      [PARTIALS_ENGINE, undefined, { type: "settings" }, "event.settings"],
      [dsp.PLAYER_ENGINE, player, { type: "model", model }, "event.model must be the model in what playerConfig"],
      [dsp.PLAYER_ENGINE, player, { type: "settings" }, "event.settings"],
      [dsp.RECORDED_TEXTURE_ENGINE, recorded, { type: "texture" }, "event.texture"],
    ])
      expect(() => new Renderer(engine, { config }).send(event)).to.throw(message);
    expect(() => new Renderer(dsp.PLAYER_ENGINE)).to.throw("playerConfig(model)");
    expect(() => new Renderer(dsp.RECORDED_TEXTURE_ENGINE)).to.throw("recordedTextureConfig(model)");
  });

  it("refuses a preset that the engine lacks", () => {
    for (const engine of [dsp.FIRE_ENGINE, IMPACT_ENGINE, PARTIALS_ENGINE])
      expect(() => new Renderer(engine, { preset: "cheese" })).to.throw(/preset must be one of .* got "cheese"/);
    expect(() => new Renderer(dsp.NOISE_ENGINE, { preset: "cheese" })).to.throw("the noise engine has none");
    expect(() => impactStrike({ preset: "cheese" })).to.throw("preset must be one of");
  });

  it("warns of an unknown option, as the makers do, and names the nearest", () => {
    const twice = (event) => new Renderer(dsp.FIRE_ENGINE).send(event).send(event);
    for (const [body, nearest] of [
      [() => new Renderer(dsp.NOISE_ENGINE, { samplerate: 8000 }), "sampleRate"],
      [() => twice({ type: "start", fade_seconds: 1 }), "fadeSeconds"],
      [() => new Renderer(IMPACT_ENGINE, { config: { polyphony: 1 } }), "maxPolyphony"],
      [() => dsp.impactConfig({ polyphony: 1 }), "maxPolyphony"],
      [() => impactStrike({ hardnes: 1 }), "hardness"],
      [() => partialsConfig({ partialsCount: 1 }), "partialCount"],
      [() => dsp.partialsEdit({ ratio: [1] }), "ratios"],
      [() => partialsAttack({ freqency: 1 }), "frequency"],
      [() => partialsRelease({ envelope: { relase: 1 } }), "release"],
      [() => dsp.playerConfig(model, { loops: true }), "loop"],
    ]) {
      const warnings = warningsOf(body);
      expect(warnings, nearest).to.have.length(1);
      expect(warnings[0]).to.include(`The nearest is "${nearest}"`);
    }
  });

  it("does not warn of what the makers make", () => {
    const warnings = warningsOf(() => {
      play(IMPACT_ENGINE, { config: dsp.impactConfig() }, impactStrike(), impactStrike({ preset: "cowbell" }));
      play(PARTIALS_ENGINE, { config: partialsConfig() }, partialsAttack(), dsp.partialsEdit({}), partialsRelease());
    });
    expect(warnings).to.eql([]);
  });
});

describe("a Renderer's preset", () => {
  it("gives way to the signals that are named", () => {
    const signals = { ...dsp.FIRE_ENGINE.presets.torch, hiss: 3 };
    const fire = (options) => play(dsp.FIRE_ENGINE, options, { type: "start" });
    expectSame(fire({ preset: "torch", signals: { hiss: 3 } }), fire({ signals }));
  });

  const strike = (options, settings) => play(IMPACT_ENGINE, options, impactStrike(settings));

  it("is the drum, at A2, whether the renderer or the strike names it", () => {
    const drum = { material: "wood", body: "membrane", frequency: 110, hardness: 0.4, position: 0.33 };
    const expected = strike({ signals: { noise: 0.7 } }, drum);
    expectSame(strike({ preset: "drum" }), expected);
    expectSame(strike({}, { preset: "drum" }), expected);
    expectSame(strike({ preset: "blurredGlass" }, { preset: "drum" }), expected);
  });

  it("gives way to a strike's own object and pitch", () => {
    expectSame(strike({ preset: "cowbell" }, { material: "glass" }), strike({ signals: { noise: 1.5 } }));
    const modes = [{ frequency: 700, gain: 1, decay: 5 }];
    expect(measureMode(strike({ preset: "churchBell" }, { modes }), 700, 0.1, 0.3).cents).to.be.closeTo(0, 1);
    expect(measureMode(strike({ preset: "marimba" }, { frequency: 440 }), 440, 0.1, 0.3).cents).to.be.closeTo(0, 1);
    const edited = play(IMPACT_ENGINE, { preset: "bucket" }, { ...impactStrike(), material: "metal" });
    expectSame(edited, strike({ preset: "bucket" }, { material: "metal" }));
  });

  it("keeps what a partials config leaves out, and gives way to what it names", () => {
    const bell = (config, preset) => play(PARTIALS_ENGINE, { preset, config }, partialsAttack({ envelope }));
    expectSame(bell(partialsConfig({ maxPolyphony: 4 }), "bell"), bell(undefined, "bell"));
    const own = { partials: [1, 0.5], ratios: [1, 3], phases: [], keyframes: [], evenLoudness: false };
    expectSame(bell(partialsConfig(own), "bell"), bell(partialsConfig(own)));
  });

  it("gives the stages of the envelope that a note leaves out", () => {
    const choir = (...events) => play(PARTIALS_ENGINE, { preset: "choir" }, ...events);
    const whole = { envelope: { ...envelope, attack: 0.15, sustain: 0.5, release: 0.6 } };
    const expected = choir(partialsAttack(whole), partialsRelease(whole));
    expectSame(choir(partialsAttack({ envelope: { sustain: 0.5 } }), partialsRelease()), expected);
    expectSame(choir({ type: "attack", envelope: { sustain: 0.5 } }, { type: "release" }), expected);
  });

  it("may name any note", () => {
    for (const [note, hz] of Object.entries({ A4: 440, C4: 261.626, "F#2": 92.499, Bb5: 932.328 }))
      expect(noteHz(note)).to.be.closeTo(hz, 0.001);
    expect(() => noteHz("H2")).to.throw("H2");
  });
});
