// Placed engines that share a listener and their mixes, and take turns to render, as the processors of one context do.
import { SET } from "../../src/engine/automation.js";
import { Listener } from "../../src/engine/places/listener.js";
import { Renderer } from "../../src/index.js";
import { MixMember } from "../../src/synthesis/space/masking/mix-member.js";
import { Mixes } from "../../src/synthesis/space/masking/mix.js";
import { createSpace } from "../../src/synthesis/space/spatialiser.js";
import { BLOCK } from "./blocks.js";

/** Without `isMasking`, every engine is rendered in full. */
export function createStage({ isMasking = true, sampleRate = 44100 } = {}) {
  const listener = new Listener();
  const mixes = new Mixes(sampleRate);
  const voices = [];
  const [left, right] = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  const createMember = (setup, space) => new MixMember(setup, space, mixes);

  /** Gives a started `Renderer`, with its `setup`, and `setVolume` for the gain that follows it. */
  function add(engine, { mix = "out", volume = 1, ...options }) {
    let setup;
    const prepare = (...given) => ({
      ...engine.prepare(...given),
      createSpace: (_, __, isIndependent) => createSpace(setup, listener, isIndependent, createMember),
    });
    const create = (given, config) => engine.create((setup = given), config);
    const renderer = new Renderer({ ...engine, prepare, create }, { seed: voices.length, sampleRate, ...options });
    const voice = Object.assign(renderer, { setup, volumes: [], sleptBlocks: 0 });
    voice.setMix = (name) => voice.changePlace({ mix: name });
    voice.setVolume = (value, time) => {
      const call = { target: 0, kind: SET, frame: time * sampleRate, value, timeConstant: 0 };
      voice.volumes.unshift(call);
      return voice.changePlace({ volume: call });
    };
    if (isMasking) voice.setMix(mix);
    voices.push(voice);
    return voice.setVolume(volume, 0).send({ type: "start" });
  }

  /** The sum of all. Each voice's own part, before its volume, is left in its `heard`. */
  function render(seconds, order = voices) {
    const length = BLOCK * Math.round((seconds * sampleRate) / BLOCK);
    const stereo = () => ({ left: new Float32Array(length), right: new Float32Array(length) });
    const sum = stereo();
    for (const voice of voices) Object.assign(voice, { heard: stereo(), sleptBlocks: 0 });
    for (let at = 0; at < length; at += BLOCK) {
      for (const voice of order) {
        const { value } = voice.volumes.find(({ frame }) => frame <= voice.time * sampleRate + 0.5);
        voice.fill(left, right);
        voice.heard.left.set(left, at);
        voice.heard.right.set(right, at);
        if (voice.setup.placement.isAsleep) voice.sleptBlocks++;
        for (let i = 0; i < BLOCK; i++) {
          sum.left[at + i] += value * left[i];
          sum.right[at + i] += value * right[i];
        }
      }
    }
    for (const voice of voices) voice.sleptShare = (voice.sleptBlocks * BLOCK) / length;
    return sum;
  }

  function block() {
    for (let i = 0; i < voices.length; i++) voices[i].fill(left, right);
  }

  return { add, render, block, voices, listener };
}
