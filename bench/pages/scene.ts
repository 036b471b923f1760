import * as Tone from "tone";
import {
  FireTexture,
  ImpactSynth,
  PolyPartialsSynth,
  RainTexture,
  SpectralPlayer,
  WindTexture,
  analyze,
} from "tone-spectral";
import { startLive } from "../support/live-context.js";
import { offlineRace } from "../support/offline-race.js";

export { resume, scaleControl, startControl, suspend, underruns } from "../support/live-context.js";

/** A bell in the rain: partials, noise and transients together. */
async function recording() {
  const buffer = await Tone.Offline(
    () => {
      new RainTexture({ seed: 1 }).toDestination().start(0);
      new ImpactSynth({ seed: 1, material: "metal" }).toDestination().triggerAttack("A4", 0.1).triggerAttack("E5", 2);
    },
    4,
    1,
    44100,
  );
  return analyze(buffer);
}

const lfo = (index, min, max) => new Tone.LFO(0.1 + 0.3 * index, min, max).start();

function buildLfos() {
  const mix = new Tone.Gain(0.2).toDestination();
  for (let index = 0; index < 16; index++) lfo(index, 0, 1).connect(new Tone.Gain().connect(mix));
}

function buildScene(context, model) {
  const mix = new Tone.Gain(0.2).toDestination();
  const [fire, rain, wind] = [FireTexture, RainTexture, WindTexture].map((Texture) =>
    new Texture({ seed: 1 }).connect(mix).start(),
  );
  const impacts = new ImpactSynth({ seed: 1 }).connect(mix);
  let strikes = 0;
  const strike = (time) =>
    impacts.strike({ time, note: 300 + 37 * (strikes++ % 40), material: ImpactSynth.materials[strikes % 6] });
  context.transport.scheduleRepeat(strike, 1 / 32);
  context.transport.start();
  // Low enough that all 256 partials of each voice lie below Nyquist.
  const choir = new PolyPartialsSynth({
    seed: 1,
    partialCount: 256,
    envelope: { sustain: 1 },
    spectrum: { shapes: ["a", "i"] },
  }).connect(mix);
  choir.triggerAttack([33, 37, 41, 44, 49, 55, 62, 65]);
  const player = new SpectralPlayer(model, { seed: 1, playbackRate: 1 / 8, loop: true }).connect(mix).start();

  const targets = [
    [fire.intensity, 0.3, 0.9],
    [fire.hiss, 0.5, 1.5],
    [fire.bandAt(200), 0, 2],
    [rain.intensity, 0.3, 0.9],
    [rain.drops, 0.5, 1.5],
    [rain.spectrum.tilt, -3, 0],
    [wind.intensity, 0.3, 0.9],
    [wind.whistle, 0.2, 1],
    [wind.width, 0.3, 1],
    [impacts.hardness, 0.2, 0.9],
    [impacts.position, 0.1, 0.5],
    [choir.spectrum.morph, 0, 1],
    [choir.detune, -20, 20],
    [choir.spectrum.shift, -100, 100],
    [player.playbackRate, 0.1, 0.15],
    [player.detune, -30, 30],
  ];
  targets.forEach(([signal, min, max], index) => lfo(index, min, max).connect(signal));
  return Promise.all([fire, rain, wind, impacts, choir, player].map((node) => node.ready));
}

export async function offlineMicros() {
  const model = await recording();
  const scene = { build: (context) => buildScene(context, model), seconds: 30 };
  return offlineRace({ scene, lfos: { build: buildLfos, seconds: 30 } });
}

export async function startScene() {
  const model = await recording();
  await startLive((context) => buildScene(context, model));
}
