// Each engine at its busiest, with signals that move in every tick. They are grouped as the worklets are.
import * as Dsp from "../../../src/index.js";
import { ANIMALS } from "../../support/animals.js";
import { BLOCK, blockOf, fedBlockOf } from "../../support/blocks.js";
import { band } from "../../support/band.js";
import { noise } from "../../support/noise.js";
import { heldNote } from "../../support/played-notes.js";
import {
  harmonicTracks,
  startedPlayer,
  startedTexture as recordedTexture,
  syntheticFire,
} from "../../support/recorded.js";
import { storedRecipe } from "../../support/recipes.js";
import { createStage } from "../../support/stage.js";
import { START, TEXTURES, oneOff, startedTexture } from "../../support/textures.js";

const { Renderer } = Dsp;
const WAVE = Float32Array.from({ length: BLOCK }, (_, at) => 0.2 + (at % 80) / 100);
const moving = (renderer, ...signals) => signals.reduce((driven, signal) => driven.drive(signal, WAVE), renderer);
const walking = (renderer) => renderer.setListener({ position: [30, 1, 9], forward: [9, 0, 1] }, 600, true);
const PATH = {
  along: [
    [-50, 0, -3],
    [3, 0, -3],
    [3, 0, 50],
  ],
};
const note = () => ({ duration: 2, pitch: 247, tracks: harmonicTracks(247, 20, 2) });
let analysedFire;
const fire = () => (analysedFire ??= Dsp.analyze(syntheticFire(2, 44100), 44100));

function contact(action, material) {
  return (options) => {
    const renderer = new Renderer(Dsp.CONTACT_ENGINE, { config: { action, material }, ...options });
    return blockOf(moving(renderer, "speed", "pan").send({ type: "start" }));
  };
}

/** By family and name, a function of a `Renderer`'s options that gives one which renders the next block. */
export const CASES = {
  noise: {
    NOISE_ENGINE: (options) => blockOf(moving(noise(options), 20, "width", "spectrum.tilt")),
  },
  impacts: {
    IMPACT_ENGINE(options) {
      const modes = Array.from({ length: 32 }, (_, i) => ({ frequency: 100 + 361.7 * i, gain: 1, decay: 1000 }));
      const renderer = new Renderer(Dsp.IMPACT_ENGINE, { signals: { blur: 0.5 }, ...options });
      const gently = WAVE.map((value) => value / 10);
      renderer.send(Dsp.impactStrike({ modes })).drive("damping", gently);
      return blockOf(moving(renderer, "detune", "blur", "spectrum.tilt"));
    },
    "IMPACT_ENGINE, sagging and shaken"(options) {
      const modes = [{ frequency: 500, gain: 1, decay: 1000 }];
      const renderer = new Renderer(Dsp.IMPACT_ENGINE, options);
      for (const kind of ["tom", "maraca"]) renderer.send({ ...Dsp.impactStrike({ modes, residual: modes }), kind });
      return blockOf(renderer);
    },
    "IMPACT_ENGINE, with masked modes"(options) {
      const renderer = new Renderer(Dsp.IMPACT_ENGINE, options);
      for (let i = 0; i < 8; i++) {
        const modes = [{ frequency: 1000 + 10 * i, gain: 0.3 ** i, decay: 1000 }];
        renderer.send(Dsp.impactStrike({ modes, residual: [{ ...modes[0], gain: 0.001 }] }));
      }
      return blockOf(renderer);
    },
    "IMPACT_ENGINE, placed"(options) {
      const strike = Dsp.impactStrike({ modes: [{ frequency: 500, gain: 1, decay: 1000 }] });
      const renderer = new Renderer(Dsp.IMPACT_ENGINE, { place: { at: [1, 0, 2] }, ...options }).send(strike);
      renderer.send({ ...strike, place: [-2, 1, 0] }).setPlace(PATH, 0.1);
      return blockOf(walking(moving(renderer, "occlusion")));
    },
    "CONTACT_ENGINE, placed": (options) =>
      blockOf(walking(new Renderer(Dsp.CONTACT_ENGINE, { place: PATH, ...options }).send({ type: "start" }))),
    "CONTACT_ENGINE, rolling glass": contact("roll", "glass"),
    "CONTACT_ENGINE, scraping wood": contact("scrape", "wood"),
    "CONTACT_ENGINE, rubbing glass": contact("rub", "glass"),
    "CONTACT_ENGINE, rubbing wood": contact("rub", "wood"),
    "RESONATOR_ENGINE, sympathetic strings": (options) =>
      fedBlockOf(moving(new Renderer(Dsp.RESONATOR_ENGINE, { preset: "guitar", ...options }), "wet", "position")),
    RESONATOR_ENGINE: (options) =>
      fedBlockOf(moving(new Renderer(Dsp.RESONATOR_ENGINE, { preset: "snare", ...options }), "wet", "position")),
  },
  textures: {
    ...Object.fromEntries(
      Object.keys(TEXTURES).map((name) => [
        `${name.toUpperCase()}_ENGINE`,
        (options) => blockOf(moving(startedTexture(name, {}, options), "intensity")),
      ]),
    ),
    ...Object.fromEntries(
      Object.entries(ANIMALS).map(([name, engine]) => [
        `${name.toUpperCase()}_ENGINE`,
        (options) => blockOf(moving(new Renderer(engine, options), "intensity").send(START)),
      ]),
    ),
    "a recipe with tones, rhythms and callers": (options) =>
      blockOf(moving(new Renderer(Dsp.textureEngine(storedRecipe(2)), options), "intensity", "speed").send(START)),
    "RAIN_ENGINE, placed": (options) => blockOf(walking(startedTexture("rain", {}, { place: PATH, ...options }))),
    "a fire that is masked, and is probed"(options) {
      const { add, block } = createStage();
      add(TEXTURES.rain, { place: [0, 0, -1], ...options }).setPlace(PATH, 0.1, 600);
      add(TEXTURES.fire, { place: [200, 0, 0], ...options });
      return block;
    },
    "callers, placed"(options) {
      const phrase = [{ count: 3, syllables: [{ hz: [2000, 4000], seconds: 0.05 }] }];
      const engine = Dsp.textureEngine({ version: 2, callers: [{ count: 4, perSecond: 3, level: -20, phrase }] });
      return blockOf(walking(new Renderer(engine, { place: "around", ...options }).send(START)));
    },
    "a recipe that is being limited"(options) {
      const layer = { whistles: [{ hz: { value: 500 }, q: 30, level: { db: 0, by: { intensity: -120 } } }] };
      const engine = Dsp.textureEngine({ version: 1, steady: layer, oneOff: { ...layer, seconds: { value: 600 } } });
      return blockOf(moving(new Renderer(engine, options), "intensity", 20).send(START).send(oneOff()));
    },
  },
  steps: {
    "FOOTSTEP_ENGINE, walking on stone": (options) =>
      blockOf(moving(new Renderer(Dsp.FOOTSTEP_ENGINE, options), "speed", "spectrum.tilt").send({ type: "start" })),
    "FOOTSTEP_ENGINE, running in water, placed"(options) {
      const settings = { config: { surface: "water" }, signals: { speed: 5 }, place: PATH, ...options };
      return blockOf(walking(new Renderer(Dsp.FOOTSTEP_ENGINE, settings).send({ type: "start" })));
    },
  },
  partials: {
    PARTIALS_ENGINE(options) {
      const config = Dsp.partialsConfig({ partialCount: 32 });
      const signals = { vibrato: 20, noise: 0.1, bandwidth: 0.1 };
      const renderer = new Renderer(Dsp.PARTIALS_ENGINE, { config, shapes: ["a", "i"], signals, ...options });
      for (const frequency of [110, 165, 220]) renderer.send(Dsp.partialsAttack({ frequency }));
      return blockOf(moving(renderer, "spectrum.morph"));
    },
  },
  recordings: {
    PLAYER_ENGINE(options) {
      const settings = { loop: true, preserveFormants: true };
      const renderer = startedPlayer({ ...fire(), tracks: note().tracks }, { settings, ...options });
      return blockOf(moving(renderer, "playbackRate", "detune", "spectrum.tilt"));
    },
    "PLAYER_ENGINE, a recording"(options) {
      const settings = { loop: true, preserveFormants: true };
      const model = Dsp.analyze(band(2), 44100);
      const renderer = startedPlayer(model, { settings, signals: { transients: 0.5 }, ...options });
      const slowly = WAVE.map((value) => value - 0.6);
      return blockOf(moving(renderer.drive("playbackRate", slowly), "detune", "noise", "spectrum.tilt"));
    },
    RECORDED_TEXTURE_ENGINE: (options) => blockOf(moving(recordedTexture(fire(), options), "intensity")),
    "RECORDED_TEXTURE_ENGINE, placed": (options) =>
      blockOf(walking(recordedTexture(fire(), { place: PATH, signals: { eventRate: 8 }, ...options }))),
  },
  sampler: {
    SAMPLER_ENGINE(options) {
      const renderer = new Renderer(Dsp.SAMPLER_ENGINE, { config: Dsp.samplerConfig([note()]), ...options });
      for (let id = 1; id <= 4; id++) renderer.send({ type: "attack", id, frequency: 98 * 2 ** (id / 2) });
      return blockOf(moving(renderer, "detune"));
    },
    "SAMPLER_ENGINE, on a waveform and its model in stereo"(options) {
      const channels = [0, 0.1].map((turn) => heldNote(220, 1, undefined, { turn }));
      const audio = { channels, sampleRate: 44100 };
      const config = Dsp.samplerConfig([{ audio, model: Dsp.analyze(channels, 44100) }]);
      Object.assign(config.zones[0].waveform, { loopStart: 4410, loopEnd: 8820 });
      const renderer = new Renderer(Dsp.SAMPLER_ENGINE, { config, ...options });
      [220, 225, 330].forEach((frequency, id) => renderer.send({ type: "attack", id, frequency }));
      return blockOf(moving(renderer, "detune", "spectrum.tilt"));
    },
  },
  effects: {
    FILTER_ENGINE: (options) =>
      fedBlockOf(moving(new Renderer(Dsp.FILTER_ENGINE, options), "freeze", "wet").send({ type: "capture" }, 1)),
    VOCODER_ENGINE: (options) => fedBlockOf(moving(new Renderer(Dsp.VOCODER_ENGINE, options), "formant", "wet")),
  },
};
