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
import { offlineRace } from "../support/offline-race.js";

const sleep = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));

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
  targets.forEach(([signal, min, max], index) => new Tone.LFO(0.1 + 0.3 * index, min, max).start().connect(signal));
  return Promise.all([fire, rain, wind, impacts, choir, player].map((node) => node.ready));
}

export async function offlineMicros() {
  const model = await recording();
  return (await offlineRace({ scene: { build: (context) => buildScene(context, model), seconds: 20 } })).scene;
}

let live;

/** Starts the scene, or with `empty` nothing at all, on a live context with the browser's default latency. */
export async function startLive(empty) {
  const model = empty ? null : await recording();
  live = new AudioContext({ sampleRate: 44100 });
  await live.resume();
  if (!empty) {
    Tone.setContext(live);
    await buildScene(Tone.getContext(), model);
  }
  await sleep(1);
}

/** Null where the browser does not count them. */
export const underruns = () => live.playbackStats?.underrunEvents ?? null;
