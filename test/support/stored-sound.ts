// Plays a stored model or recipe on `dsp`, which is the tone-spectral/dsp of any release, and measures it by octaves.
import { bandDb, correlation, octaveBands, powerSpectrum } from "./meters.js";
import { rounded, summarise } from "./sound-summary.js";

const RATE = 44100;
const START = { type: "start", fadeSeconds: 0 };

function measure({ left, right }) {
  const octaves = (samples) => {
    const power = powerSpectrum(samples);
    return octaveBands(120, 9000, 1).map(({ low, high }) => rounded(bandDb(power, RATE, low, high), 1));
  };
  return {
    summary: summarise([left, right], RATE),
    left: octaves(left),
    right: octaves(right),
    correlation: rounded(correlation(left, right)),
  };
}

export function modelSounds(dsp, model) {
  const play = (engine, config, seconds, signals) =>
    measure(new dsp.Renderer(engine, { config, signals, seed: 1 }).send(START).render(seconds));
  return {
    player: play(dsp.PLAYER_ENGINE, dsp.playerConfig(model), model.duration + 0.5),
    slowed: play(dsp.PLAYER_ENGINE, dsp.playerConfig(model), 4, { playbackRate: 0.25, detune: 300 }),
    texture: play(dsp.RECORDED_TEXTURE_ENGINE, dsp.recordedTextureConfig(model), 6),
  };
}

export const recipeSound = (dsp, recipe) =>
  measure(new dsp.Renderer(dsp.textureEngine(recipe), { seed: 1 }).send(START).send({ type: "oneOff" }, 1).render(8));

/** Each list of numbers gives way to its length, its sum and a sum that depends on its order. */
export function digest(value) {
  if (ArrayBuffer.isView(value)) {
    const sum = (weight) => [...value].reduce((total, number, i) => total + weight(i) * number, 0);
    return [value.length, sum(() => 1), sum((i) => i % 7)].map((number) => Number(number.toPrecision(6)));
  }
  if (Array.isArray(value)) return value.map(digest);
  if (typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, digest(part)]));
}
