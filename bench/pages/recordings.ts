import SignalsmithStretch from "signalsmith-stretch";
import * as Tone from "tone";
import { RecordedTexture, SpectralPlayer, analyze } from "tone-spectral";
import { Fourier } from "../../src/math/fourier.js";
import { nextPowerOfTwo } from "../../src/math/scalars.js";
import { hann, sampleWindow } from "../../src/math/windows.js";
import { levelDb, meanSquare } from "../../test/support/meters.js";
import { readyForTone } from "../../test/support/native-context.js";
import { spectrumErrorDb, syntheticFire, whiteNoise } from "../../test/support/recorded.js";
import { textureStatistics } from "../../test/support/texture-statistics.js";
import { offlineRace } from "../support/offline-race.js";

const RATE = 44100;
const SPEED = 1 / 8;
const SECONDS = 2.5;

const STRETCHERS = {
  SpectralPlayer: ({ model }) =>
    new SpectralPlayer(model, { playbackRate: SPEED, loop: true, seed: 1 }).toDestination().start(0),
  "Tone.GrainPlayer": ({ buffer }) =>
    new Tone.GrainPlayer({ url: buffer, playbackRate: SPEED, loop: true }).toDestination().start(0),
  "signalsmith-stretch": async ({ samples }, { rawContext }) => {
    const node = await SignalsmithStretch(rawContext, {
      numberOfInputs: 1,
      numberOfOutputs: 1,
      outputChannelCount: [1],
    });
    await node.addBuffers([samples.slice()]);
    await node.schedule({ output: 0, input: 0, rate: SPEED, active: true, loopStart: 0, loopEnd: SECONDS });
    node.connect(rawContext.destination);
  },
};

async function prepare(samples) {
  const buffer = Tone.ToneAudioBuffer.fromArray(samples);
  return { samples, buffer, model: await analyze(buffer) };
}

async function stretch(build, sound) {
  const context = new Tone.OfflineContext(readyForTone(new OfflineAudioContext(1, (SECONDS / SPEED) * RATE, RATE)));
  Tone.setContext(context);
  await build(sound, context);
  return (await context.render(false)).getChannelData(0);
}

/** The strongest periodic change in power from 2 to 400 Hz, from trough to crest in dB. It need not know the frame rate. */
function strongestRippleDb(samples) {
  const size = 32;
  const powers = Float64Array.from({ length: samples.length / size }, (_, i) =>
    meanSquare(samples, i * size, (i + 1) * size),
  );
  const length = nextPowerOfTwo(4 * powers.length);
  const fourier = new Fourier(length);
  const spectrum = fourier.createSpectrum();
  fourier.forwardReal(spectrum, powers, 0, sampleWindow(hann, powers.length));
  let strongest = 0;
  for (let bin = Math.ceil((2 * size * length) / RATE); bin < (400 * size * length) / RATE; bin++)
    strongest = Math.max(strongest, Math.hypot(spectrum[2 * bin], spectrum[2 * bin + 1]));
  const depth = Math.min(0.999, (2 * strongest) / spectrum[0]);
  return 10 * Math.log10((1 + depth) / (1 - depth));
}

export default async function () {
  Tone.setContext(new Tone.OfflineContext(1, 1, RATE));
  const white = await prepare(whiteNoise(SECONDS * RATE));
  const fire = await prepare(syntheticFire(SECONDS, RATE));
  const middle = (samples) => samples.subarray(RATE, -RATE);
  const quality = {};
  for (const [name, build] of Object.entries(STRETCHERS)) {
    const [hiss, crackles] = [middle(await stretch(build, white)), await stretch(build, fire)];
    quality[name] = {
      levelDb: levelDb(hiss) - levelDb(white.samples),
      rippleDb: strongestRippleDb(hiss),
      spectrumDb: spectrumErrorDb(crackles, fire.samples, RATE),
      kurtosis: textureStatistics(crackles, RATE).kurtosis,
    };
  }
  const graphs = Object.entries(STRETCHERS).map(([name, build]) => [
    name,
    { seconds: 90, build: (context) => build(fire, context) },
  ]);
  const texture = { seconds: 90, build: () => new RecordedTexture(fire.model).toDestination().start(0) };
  return {
    quality,
    kurtosis: textureStatistics(fire.samples, RATE).kurtosis,
    rippleFloorDb: strongestRippleDb(middle(whiteNoise((SECONDS / SPEED) * RATE))),
    micros: await offlineRace({ ...Object.fromEntries(graphs), RecordedTexture: texture }, 2),
  };
}
