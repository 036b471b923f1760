// Runs in a page, on a release: what `get()` gives for each class and each preset, and how that sounds.
import * as Tone from "tone";
import * as nodes from "tone-spectral";
import { savedSound } from "../../support/saved-sound.js";

const track = (hz, amplitude) => ({ times: [0, 2], frequencies: [hz, hz], amplitudes: [amplitude, amplitude] });
const model = {
  duration: 2,
  pitch: 250,
  tracks: [track(250, 0.1), track(1000, 0.03)],
  noise: { edges: [100, 1000, 10000], interval: 1, levels: [0.03, 0.01] },
};
const modes = [300, 790, 1500].map((frequency) => ({ frequency, gain: 0.2, decay: 300 / frequency }));
const residual = [2000, 4000].map((frequency) => ({ frequency, gain: 0.05, decay: 0.2 }));
const envelope = { attack: 0.05, decay: "16n", sustain: 0.5, release: 0.4, attackCurve: "exponential" };
const texture = { fadeIn: 0.1, fadeOut: 0.3, intensity: 0.75, width: 0.25 };
const object = { preset: "chime", material: "ceramic", body: "bell", note: "E5", damping: 0.125, detune: 50 };
const partials = {
  ...{ envelope, partials: [1, 0.5, 0.25], ratios: [1, 2.01, 3.5], phases: [0, 1, 2], detune: 25, chirps: false },
  ...{ evenLoudness: false, inharmonicity: 0.125, bandwidth: 0.25, noise: 0.25, noiseResonance: 0.5, vibrato: 15 },
  ...{ unison: 3, spread: 8, jitter: 4, shimmer: 0.25, scoop: 40, tremolo: 0.25, noiseSpectrum: { tilt: -2 } },
};

/** What a class cannot sound without. */
const NEEDS = { SpectralPlayer: { model }, RecordedTexture: { model }, SpectralSampler: { url: model } };

const COMMON = {
  volume: -6,
  gains: 0.5,
  spectrum: {
    shapes: [
      "pink",
      {
        points: [
          [200, -6],
          [3000, 3],
        ],
      },
    ],
    ...{ morph: 0.25, tilt: -1.5, shift: 300, peaks: [{ frequency: 1500, bandwidth: 120, gain: 6 }] },
  },
};

/** Each is saved with the common options above. */
const OWN = [
  ["NoiseBandSynth", { layout: [100, 250, 700, 2000], gains: [1, 0, 0.5, 2], width: 0.5, envelope }],
  ["ImpactSynth", { ...object, hardness: 0.75, position: 0.25, blur: 0.25, noise: 0.5, release: 0.2, maxPolyphony: 8 }],
  ["ImpactSynth", { modes, residual, pitch: 790, note: "A5" }],
  [
    "ContactSynth",
    { ...object, action: "scrape", size: 1.5, release: 0.2, speed: 3, force: 0.75, roughness: 0.25, pan: 0.25 },
  ],
  ["ContactSynth", { action: "rub", modes, residual, pitch: 300, speed: 0.07 }],
  ["Resonator", { ...object, position: 0.25, wet: 0.75 }],
  ["Resonator", { modes, residual, pitch: 790 }],
  ["FireTexture", { ...texture, combustion: 0.5, hiss: 2, crackle: 1.5, crackleRate: 30 }],
  ["WindTexture", { ...texture, gustiness: 0.25, whistle: 0.75, rustle: 0.5 }],
  ["RainTexture", { ...texture, surface: "roof", bed: 0.5, drops: 1.5, dropRate: 90 }],
  ["WaveTexture", { ...texture, period: 4, foam: 0.75 }],
  ["StreamTexture", { ...texture, bubbles: 1.5 }],
  ["ThunderTexture", { ...texture, distance: 400, period: 8, hush: 0.5 }],
  ["CustomTexture", { ...texture, recipe: nodes.FireTexture.recipe, preset: "embers", hiss: 2 }],
  ["PartialsSynth", { ...partials, frequency: 330, portamento: 0.05 }],
  ["PolyPartialsSynth", { ...partials, maxPolyphony: 6 }],
  ["SpectralPlayer", { playbackRate: 0.75, detune: 100, density: 0.5, tonal: 0.5, noise: 0.75, transients: 1.5 }],
  ["SpectralPlayer", { loop: true, loopStart: 0.1, loopEnd: 0.3, fadeIn: 0.1, fadeOut: 0.3, preserveFormants: true }],
  ["RecordedTexture", { ...texture, eventRate: 2 }],
  [
    "SpectralSampler",
    { morphTarget: { ...model, pitch: 125 }, morph: 0.5, detune: 100, playbackRate: 0.75, tonal: 0.5, noise: 0.75 },
  ],
  ["SpectralSampler", { attack: 0.05, release: 0.3, maxPolyphony: 4, preserveFormants: false, sustain: false }],
  ["SpectralFilter", { wet: 0.75, freeze: 0.25, layout: [100, 250, 700, 2000] }],
  ["Vocoder", { wet: 0.75, noise: 0.5, attack: 0.0078125, release: 0.03125, formant: 100 }],
];

export async function saveOptions() {
  const classes = Object.keys(nodes).filter((name) => nodes[name].getDefaults);
  // These two play the objects of ImpactSynth.
  const presetsOf = (name) => (/ContactSynth|Resonator/.test(name) ? nodes.ImpactSynth : nodes[name]).presets ?? [];
  const cases = [
    ...classes.map((name) => [name, "its defaults", {}]),
    ...classes.flatMap((name) => presetsOf(name).map((preset) => [name, `the preset ${preset}`, { preset }])),
    ...OWN.map(([name, own]) => [name, Object.keys(own).join(", "), { ...COMMON, ...own }]),
  ];
  const saved = [];
  for (const [node, what, given] of cases) {
    let options;
    const save = () =>
      void (options = JSON.parse(JSON.stringify(new nodes[node]({ seed: 7, ...NEEDS[node], ...given }).get())));
    await Tone.Offline(save, 0.01, 2, 44100);
    saved.push({ node, with: what, options, sound: await savedSound(Tone, nodes[node], options) });
  }
  return { saved };
}

export const saveRecipes = () => ({
  recipes: Object.fromEntries(
    Object.entries(nodes)
      .filter(([, Kind]) => Kind.recipe)
      .map(([name, Kind]) => [name, Kind.recipe]),
  ),
});
