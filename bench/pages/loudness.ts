// Plays each node with its default options, and measures how loud it is.
import * as Tone from "tone";
import * as nodes from "tone-spectral";
import { peak, powerDb } from "../../test/support/meters.js";
import { loudness, maxMomentaryLoudness } from "../../test/support/texture-statistics.js";

const RATE = 44100;
const SEEDS = [1, 2, 3];
const ENDLESS_SECONDS = 60;
const NOTE_SECONDS = 2;
const INPUT_LUFS = -20;

async function render(seconds, build) {
  const buffer = await Tone.Offline(async () => void (await build()), seconds, 2, RATE);
  return { left: buffer.getChannelData(0), right: buffer.getChannelData(1) };
}

/** A mono buffer that is at `INPUT_LUFS` when it is played on both channels. */
async function input(seconds, build) {
  const sound = await render(seconds, build);
  const gain = Tone.dbToGain(INPUT_LUFS - loudness(sound));
  const buffer = new AudioBuffer({ length: sound.left.length, sampleRate: RATE });
  buffer.getChannelData(0).set(sound.left.map((sample) => gain * sample));
  return buffer;
}

/** By each node's name: whether it is endless, and how to play it with a seed. */
async function players() {
  const pink = await input(10, () =>
    new nodes.NoiseBandSynth({ seed: 9, spectrum: { shapes: ["pink"] } }).toDestination().start(0),
  );
  const sawtooth = await input(NOTE_SECONDS, () => new nodes.PartialsSynth().toDestination().triggerAttack("C4", 0));
  const model = await nodes.analyze(pink);
  const endless = (play) => ({ isEndless: true, play });
  const note = (make) => ({
    isEndless: false,
    play: (seed) => make(seed).toDestination().triggerAttack("C4", 0),
  });

  const started = (name, options = {}) =>
    endless((seed) => new nodes[name]({ seed, ...options }).toDestination().start(0));
  const fed = (name) =>
    endless((seed) =>
      new Tone.Player({ url: pink, loop: true }).connect(new nodes[name]({ seed }).toDestination()).start(0),
    );
  const played = (name, options = {}) => note((seed) => new nodes[name]({ seed, ...options }));
  const special = {
    ImpactSynth: {
      isEndless: false,
      play: (seed) => new nodes.ImpactSynth({ seed }).toDestination().strike({ time: 0 }),
    },
    SpectralSampler: played("SpectralSampler", { url: sawtooth }),
    SpectralPlayer: started("SpectralPlayer", { model, loop: true }),
    RecordedTexture: started("RecordedTexture", { model }),
  };
  const usual = (name) => {
    const { prototype } = nodes[name];
    return ("start" in prototype ? started : "triggerAttack" in prototype ? played : fed)(name);
  };
  const names = Object.keys(nodes).filter((name) => "toDestination" in (nodes[name].prototype ?? {}));
  return {
    ...Object.fromEntries(names.map((name) => [name, special[name] ?? usual(name)])),
    "Tone.Synth": note(() => new Tone.Synth()),
  };
}

export default async function run() {
  const meanDb = (levels) => powerDb(levels.reduce((sum, db) => sum + 10 ** (db / 10), 0) / levels.length);
  const results = {};
  for (const [name, { isEndless, play }] of Object.entries(await players())) {
    const takes = [];
    for (const seed of SEEDS) takes.push(await render(isEndless ? ENDLESS_SECONDS : NOTE_SECONDS, () => play(seed)));
    results[name] = {
      average: isEndless ? meanDb(takes.map(loudness)) : null,
      loudest: Math.max(...takes.map(maxMomentaryLoudness)),
      peak: Tone.gainToDb(Math.max(...takes.flatMap(({ left, right }) => [peak(left), peak(right)]))),
    };
  }
  return results;
}
