import * as Tone from "tone";
import { SpectralFilter, Vocoder } from "tone-spectral";
import { loopedNoise, nativeEqualiser } from "../peers/native-filters.js";
import { nativeVocoder } from "../peers/native-vocoder.js";
import { offlineRace } from "../support/offline-race.js";

const gains = (hz) => (hz < 1000 ? 1 : 0.5);

function fed(effect, channels) {
  const { rawContext } = effect.context;
  Tone.connect(loopedNoise(rawContext, channels), effect);
  return effect.connect(rawContext.destination);
}

export default function run() {
  const graphs = {};
  for (const channels of [1, 2]) {
    const input = (raw) => loopedNoise(raw, channels);
    const withCarrier = ({ rawContext }) => Tone.connect(input(rawContext), fed(new Vocoder(), channels).carrier);
    const moving = () => fed(new SpectralFilter({ gains }), channels).spectrum.tilt.linearRampTo(-3, 20, 0);
    Object.assign(graphs, {
      [`equaliser ${channels}`]: { build: ({ rawContext: raw }) => nativeEqualiser(raw, input(raw)), seconds: 3 },
      [`filter ${channels}`]: { build: () => fed(new SpectralFilter({ gains }), channels), seconds: 20 },
      [`moving ${channels}`]: { build: moving, seconds: 20 },
      [`frozen ${channels}`]: {
        build: () => fed(new SpectralFilter({ gains }), channels).freeze.setValueAtTime(1, 0.3),
        seconds: 20,
      },
      [`followers ${channels}`]: {
        build: ({ rawContext: raw }) => nativeVocoder(raw, input(raw), input(raw)),
        seconds: 1,
      },
      [`vocoder ${channels}`]: { build: withCarrier, seconds: 20 },
    });
  }
  const idle = (Effect) => ({
    build: ({ rawContext }) => new Effect({ gains }).connect(rawContext.destination),
    silent: true,
  });
  return offlineRace({ ...graphs, idleFilter: idle(SpectralFilter), idleVocoder: idle(Vocoder) });
}
