// A game's whole sound, made by the nodes, and by its peer: recordings of them, played through native HRTF panners.
import * as Tone from "tone";
import * as Spectral from "tone-spectral";
import { Random } from "../../src/math/random.js";
import { startLive } from "../support/live-context.js";
import { offlineRace } from "../support/offline-race.js";

export { resume, scaleControl, startControl, suspend, underruns } from "../support/live-context.js";

const { ContactSynth, FootstepSynth, ImpactSynth, RainTexture } = Spectral;
const KINDS = ["Fire", "Bird", "Stream", "Insect", "Wind", "Frog", "Wave"].map((name) => Spectral[`${name}Texture`]);
const MATERIALS = ["wood", "stone", "metal", "glass"];
const WALKERS = 6;
const ROLLERS = 8;
const COLLISIONS_PER_SECOND = 100;
const TEXTURES_PER_SQUARE_KM = 40;
const REF_DISTANCE = 2;
const PACE = 1.4;
/** The peer's recordings of collisions last this long. */
const SHOT_SECONDS = 0.5;

/** The first texture stands beside the listener's path. Every other one is a ball, and the rest are points. */
function scatter(count) {
  const random = new Random(1);
  const side = 1000 * Math.sqrt(count / TEXTURES_PER_SQUARE_KM);
  return Array.from({ length: count }, (_, i) => {
    const [x, z] = random.uniforms(2);
    return { at: i === 0 ? [6, 0, -12] : [side * (x - 0.5), 0, side * (z - 0.5)], radius: i % 2 };
  });
}

/** Walkers, rolling bodies and collisions keep within 3 to 30 m of the listener, and go round it at about 1 m/s. */
function nearby(index, time) {
  const metres = 3 + 27 * ((0.618034 * index) % 1);
  const angle = 2.4 * index + time / metres;
  return [metres * Math.sin(angle), 0, metres * Math.cos(angle) - PACE * time];
}

function rampAll(params, values, time) {
  params.forEach((param, axis) => param.linearRampToValueAtTime(values[axis], time));
}

/** Ten times a second, it moves the listener, who looks from side to side, and each body, and plays the collisions. */
function play(context, { move, collide }) {
  const { positionZ, forwardX, forwardZ } = context.listener;
  let [step, collisions] = [0, 0];
  context.transport.scheduleRepeat((time) => {
    const seconds = ++step / 10;
    const turn = 0.6 * Math.sin(seconds / 2);
    rampAll([positionZ, forwardX, forwardZ], [-PACE * seconds, Math.sin(turn), -Math.cos(turn)], time + 0.1);
    for (let body = 0; body < WALKERS + ROLLERS; body++) move(body, nearby(body, seconds), time);
    for (let i = 0; i < COLLISIONS_PER_SECOND / 10; i++, collisions++)
      collide(collisions, nearby(collisions, seconds), time + i / COLLISIONS_PER_SECOND);
  }, 0.1);
  context.transport.start();
}

const { surfaces } = FootstepSynth;
const createBody = (i, options) =>
  i < WALKERS
    ? new FootstepSynth({ seed: i, surface: surfaces[i % surfaces.length], ...options })
    : new ContactSynth({ seed: i, material: MATERIALS[i % MATERIALS.length], ...options });

function collision(index) {
  const a = { id: index, material: MATERIALS[index % MATERIALS.length], mass: 0.5, size: 0.5 + (index % 7) / 4 };
  return { a, b: { id: "ground", material: "stone", size: 3 }, speed: 1 + (index % 3) };
}

function buildWorld(context, count) {
  const mix = new Tone.Gain(0.5).toDestination();
  const common = { refDistance: REF_DISTANCE };
  const textures = scatter(count).map((place, seed) => new KINDS[seed % KINDS.length]({ ...common, seed, place }));
  const rain = new RainTexture({ seed: 1, place: "around" });
  const bodies = Array.from({ length: WALKERS + ROLLERS }, (_, i) => createBody(i, { ...common, place: nearby(i, 0) }));
  const sources = [...textures, rain, ...bodies];
  sources.forEach((node, i) => node.connect(mix).start(`+${(i % 10) / 20}`));
  const impacts = new ImpactSynth({ ...common, seed: 1, place: [0, 0, 0] }).connect(mix);
  play(context, {
    move: (body, point, time) => bodies[body].setPlace(point, time, 0.1),
    collide: (index, place, time) => impacts.collide({ ...collision(index), place, time }),
  });
  return Promise.all([...sources, impacts].map((node) => node.ready));
}

async function recordPeer() {
  const record = async (seconds, make) => (await Tone.Offline(() => void make(), seconds, 1, 44100)).get();
  const loop = (create) => record(4, () => create().toDestination().start(0));
  const recordings = { textures: [], bodies: [], shots: [], rain: await loop(() => new RainTexture({ seed: 1 })) };
  for (const Kind of KINDS) recordings.textures.push(await loop(() => new Kind({ seed: 1 })));
  for (let i = 0; i < WALKERS + ROLLERS; i++) recordings.bodies.push(await loop(() => createBody(i)));
  for (let i = 0; i < MATERIALS.length; i++)
    recordings.shots.push(
      await record(SHOT_SECONDS, () => new ImpactSynth({ seed: 1 }).toDestination().collide(collision(i))),
    );
  return recordings;
}

function buildPeer(context, count, { textures, rain, bodies, shots }) {
  const raw = context.rawContext;
  const mix = new GainNode(raw, { gain: 0.5 });
  mix.connect(raw.destination);
  function pannerAt([positionX, positionY, positionZ]) {
    const options = { panningModel: "HRTF", refDistance: REF_DISTANCE, positionX, positionY, positionZ };
    const panner = new PannerNode(raw, options);
    panner.connect(mix);
    return panner;
  }
  function start(buffer, panner, time) {
    const source = new AudioBufferSourceNode(raw, { buffer, loop: time === undefined });
    source.connect(panner);
    source.start(time);
    return panner;
  }
  scatter(count).forEach(({ at }, i) => start(textures[i % textures.length], pannerAt(at)));
  start(rain, pannerAt([0, 1, 0]));
  const moving = bodies.map((buffer, i) => start(buffer, pannerAt(nearby(i, 0))));
  // A game keeps a pool of panners, since a new one for each collision would cost more.
  const pool = Array.from({ length: COLLISIONS_PER_SECOND * SHOT_SECONDS }, () => pannerAt([0, 0, 0]));
  play(context, {
    move: (body, [x, , z], time) => rampAll([moving[body].positionX, moving[body].positionZ], [x, z], time + 0.1),
    collide(index, [x, , z], time) {
      const panner = start(shots[index % shots.length], pool[index % pool.length], time);
      panner.positionX.setValueAtTime(x, time);
      panner.positionZ.setValueAtTime(z, time);
    },
  });
}

/** Microseconds per block of the world and of its peer, with so many textures. */
export async function offlineMicros(count, seconds, turns) {
  const recordings = await recordPeer();
  const world = { build: (context) => buildWorld(context, count), seconds };
  return offlineRace(
    { world, peer: { build: (context) => buildPeer(context, count, recordings), seconds: seconds / 8 } },
    turns,
  );
}

export const startScene = () => startLive((context) => buildWorld(context, TEXTURES_PER_SQUARE_KM));
