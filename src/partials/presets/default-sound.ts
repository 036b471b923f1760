import { type AdsrSettings, defaultAdsr } from "../../engine/adsr.js";
import { type SpectrumSettings, spectrumDefaults } from "../../engine/spectrum/settings.js";
import { type Keyframe, type Timbre, defaultTimbre } from "../checks.js";
import { PARTIALS_INFO } from "../protocol.js";

/** All that a preset sets. */
export interface PresetSound extends Timbre {
  envelope: AdsrSettings;
  spectrum: SpectrumSettings;
  keyframes: Keyframe[];
  evenLoudness: boolean;
  inharmonicity: number;
  bandwidth: number;
  spread: number;
  noise: number;
  noiseSpectrum: SpectrumSettings;
  vibrato: number;
  vibratoRate: number;
  jitter: number;
  shimmer: number;
  scoop: number;
  unisonDetune: number;
  unison: number;
  tremolo: number;
  noiseResonance: number;
  overblow: number;
}

export function defaultSound(): PresetSound {
  const { inharmonicity, bandwidth, spread, noise, vibrato, vibratoRate } = PARTIALS_INFO.signals;
  const { jitter, shimmer, scoop, unisonDetune, tremolo, noiseResonance, overblow } = PARTIALS_INFO.signals;
  return {
    ...defaultTimbre(),
    envelope: { ...defaultAdsr(), release: 0.2 },
    spectrum: spectrumDefaults(),
    keyframes: [],
    evenLoudness: false,
    inharmonicity: inharmonicity.default,
    bandwidth: bandwidth.default,
    spread: spread.default,
    noise: noise.default,
    noiseSpectrum: spectrumDefaults(),
    vibrato: vibrato.default,
    vibratoRate: vibratoRate.default,
    jitter: jitter.default,
    shimmer: shimmer.default,
    scoop: scoop.default,
    unisonDetune: unisonDetune.default,
    unison: 1,
    tremolo: tremolo.default,
    noiseResonance: noiseResonance.default,
    overblow: overblow.default,
  };
}
