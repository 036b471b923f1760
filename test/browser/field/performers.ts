// Seeded, ordinary playing for every node, as a list of steps that can be played live or offline.
import { RecordedTexture, SpectralPlayer, SpectralSampler, encodeModel } from "tone-spectral";
import { Random } from "../../../src/math/random.js";
import { subjects } from "../subjects/index.js";
import { noise } from "../subjects/input.js";
import { DYING_NOTE, STEADY_NOTE, slowFile } from "./files.js";

export const STEPS = 120;
const PITCHES = ["C4", "D4", "E4", "G4", "A4", "C5"];
const ONE_OFFS = {
  FireTexture: "pop",
  WindTexture: "whoosh",
  RainTexture: "drip",
  WaveTexture: "crash",
  StreamTexture: "splash",
  ThunderTexture: "clap",
  BirdTexture: "call",
  InsectTexture: "call",
  FrogTexture: "call",
};

/** Every subject; the textures again for their one-off events, which can ring for half a minute; and nodes with files. */
const PLAYERS = [
  ...subjects,
  ...Object.entries(ONE_OFFS).map(([name, oneOff]) => ({
    ...subjects.find((subject) => subject.name === name),
    name: `${name}'s ${oneOff}`,
    oneOff,
  })),
  ...[
    [SpectralPlayer, STEADY_NOTE],
    [RecordedTexture, STEADY_NOTE],
    [SpectralSampler, STEADY_NOTE],
    [SpectralSampler, DYING_NOTE],
  ].map(([Node, model]) => ({
    name: `${Node.name} of a ${model === DYING_NOTE ? "dying" : "steady"} file`,
    create: (options) => new Node(options),
    bytes: encodeModel(model),
  })),
];

/** What a user might do with a node. A gesture that holds a sound returns the function that ends it. */
function gesturesFor(node, { isEffect, bytes, oneOff }, random) {
  const pitch = () => PITCHES[Math.floor(random.uniform() * PITCHES.length)];
  const length = () => random.between(0.03, 0.6);
  const when = () => [undefined, undefined, node.immediate(), "+0.15"][Math.floor(random.uniform() * 4)];
  if (isEffect) return [() => void node.wet.rampTo(random.uniform(), 0.1), () => void node.capture?.()];
  if (oneOff) return [() => void node[oneOff](when())];
  const gestures = [];
  if (node.strike) {
    gestures.push(
      () => void node.strike({ time: when(), material: "wood", velocity: random.between(0.4, 1) }),
      () => void node.triggerAttackRelease(pitch(), length(), when()),
      () => void node.bounce({ material: "wood", interval: 0.1 }),
    );
  } else if (node.start) {
    gestures.push(
      () => node.start(when()) && (() => node.stop()),
      () => void node.start(when(), 0, length()),
    );
    if (node.triggerAttack) gestures.push(() => node.triggerAttack(when()) && (() => node.triggerRelease()));
  } else {
    const press = (note) =>
      node.triggerAttack(note, when()) && (() => node.triggerRelease(...(node.releaseAll ? [note] : [])));
    gestures.push(
      () => press(pitch()),
      () => void node.triggerAttackRelease(pitch(), length(), when()),
    );
    if (bytes && node.get().sustain === false) gestures.push(() => void node.triggerAttack(pitch()));
  }
  return gestures;
}

/** Steady noise for an effect, which the caller stops. */
function feedNoise(node) {
  const { context } = node;
  const source = Object.assign(context.createBufferSource(), { loop: true });
  const buffer = context.createBuffer(1, 8192, context.sampleRate);
  buffer.copyToChannel(noise(8192), 0);
  source.buffer = buffer;
  source.connect(node.input.input);
  source.start(context.now());
  return () => {
    source.stop(context.now());
    node.set({ ...("freeze" in node && { freeze: 0 }) });
  };
}

function perform(player, seed, stream, { context, destination, promises, isDisturbed, take = 0 }) {
  const [plan, random] = [new Random(seed, 2 * stream + 2), new Random(seed, 2 * stream + 3)];
  const stepOf = (from, to) => Math.floor(plan.between(from, to) * STEPS);
  const [madeAt, arrivesAt, disposedAt] = [stepOf(0, 0.2), stepOf(0.2, 0.8), stepOf(0.3, 3)];
  const [fails, busyness] = [plan.uniform() < 0.25, plan.between(0.1, 0.5)];
  const { name, bytes, create, isEffect } = player;
  const slow = bytes && slowFile(bytes);
  const expectSettled = (what, promise) =>
    promises.push(
      Object.assign(
        promise.catch(() => undefined),
        { label: `${name}'s ${what}` },
      ),
    );
  let node, gestures;
  /** The functions that end what is held, by the step at which they are called. */
  const endings = Array.from({ length: STEPS }, () => []);

  function make() {
    const file = bytes && { url: isDisturbed ? slow.file : new Blob([bytes]) };
    const dies = name.includes("dying") && { sustain: false };
    node = create({ context, seed: seed + 1000 * take, onerror: () => undefined, ...file, ...dies }).connect(
      destination,
    );
    gestures = gesturesFor(node, player, random);
    expectSettled("ready", node.ready);
    if (isEffect) endings[STEPS - 1].push(feedNoise(node));
  }

  return {
    step(step) {
      if (step === madeAt) make();
      if (!node) return;
      for (const end of endings[step]) end();
      if (step === arrivesAt) (fails ? slow?.fail : slow?.arrive)?.();
      if (step === disposedAt && isDisturbed) node.dispose();
      if (step % 30 === 0 && isDisturbed) expectSettled("status", node.status());
      const [chance, choice, heldSteps] = [random.uniform(), random.uniform(), Math.ceil(random.between(0, 15))];
      if (chance > busyness || step + heldSteps >= STEPS) return;
      try {
        const end = gestures[Math.floor(choice * gestures.length)]();
        if (end) endings[step + heldSteps].push(end);
      } catch (error) {
        // A node whose file has failed, or was given up on disposal, says that it has nothing to play.
        if (!isDisturbed || !/has no (model|recording)/.test(error.message)) throw error;
      }
    },
    stall() {
      if (bytes && node.load) expectSettled("load", node.load(slowFile(bytes).file));
      else if (bytes) node.add("C3", slowFile(bytes).file);
    },
  };
}

export const performers = (seed) =>
  PLAYERS.map((player, stream) => ({
    name: player.name,
    create: () => player.create({ seed }),
    ringsOn: Boolean(player.oneOff),
    perform: (stage) => perform(player, seed, stream, stage),
  }));
