import * as Tone from "tone";
import {
  CustomTexture,
  FireTexture,
  ImpactSynth,
  NoiseBandSynth,
  PartialsSynth,
  type SoundModel,
  SpectralPlayer,
  analyze,
} from "tone-spectral";
import { FIRE_ENGINE, NOISE_ENGINE, Renderer, layoutCentres, textureEngine } from "tone-spectral/dsp";
import { train } from "tone-spectral/recipes";

const fire = new FireTexture({ intensity: 0.6, spectrum: { tilt: -1 } }).chain(
  new Tone.Reverb(),
  Tone.getDestination(),
);
fire.set({ spectrum: { shapes: ["pink", { points: [[100, 0]] }] } }).intensity.rampTo(1, "4m");
const whistle = new NoiseBandSynth({ gains: 0, envelope: { attack: "8n" } });
whistle.gains = (hz: number) => (hz > 1000 ? 1 : 0);
new Tone.LFO(3, 0, 4).connect(whistle.bandAt("A5"));
new NoiseBandSynth(whistle.get());
new Tone.PolySynth(PartialsSynth, { spectrum: { shapes: ["a"] } }).triggerAttackRelease(["C4", "E4"], 1);
const model: Promise<SoundModel> = analyze("recording.wav");
model.then((sound) => new SpectralPlayer(sound, { playbackRate: 0 }));
export const centres: Float64Array = layoutCentres("erb");
export const renderer: typeof Renderer = Renderer;
new Renderer(FIRE_ENGINE, { preset: "torch" }).send({ type: "start" });
new Renderer(NOISE_ENGINE).send({ type: "attack", envelope: { attack: 1 } });
const ride = new CustomTexture(train, { preset: "express", speed: 2 });
ride.signal("speed").rampTo(train.signals.speed.min, "4m");
ride.set({ joints: 0 }).trigger().intensity.rampTo(1, 2);
new Renderer(textureEngine(train), { signals: { speed: 2 } }).send({ type: "start" });

// @ts-expect-error: a train has no such signal.
console.log(train.signals.crowd);
// @ts-expect-error: there is no such material.
new ImpactSynth({ material: "cheese" });
// @ts-expect-error: a signal is not a number.
fire.intensity = 1;
// @ts-expect-error: that preset is another engine's.
new Renderer(FIRE_ENGINE, { preset: "howl" });
// @ts-expect-error: there is no such event.
new Renderer(FIRE_ENGINE).send({ type: "attack" });
