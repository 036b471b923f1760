// What surrounds a node in an app: Tone's mixing strips, and Tone's wrapper around the context.
import { expect } from "chai";
import * as Tone from "tone";
import { RainTexture } from "tone-spectral";
import { correlation, errorDb } from "../../support/meters.js";
import { preload } from "../live.js";
import { offlineContext, render, renderOn } from "../render.js";

describe("hosts", () => {
  for (const name of ["Panner", "PanVol", "Channel"]) {
    it(`keeps a texture's width through Tone.${name} only with a channelCount of 2`, async () => {
      const rainInto = (destination) => render(0.5, () => new RainTexture({ seed: 1 }).connect(destination()).start(0));
      const direct = await rainInto(() => new Tone.Gain().toDestination());
      const plain = await rainInto(() => new Tone[name]().toDestination());
      const remedied = await rainInto(() => new Tone[name]({ channelCount: 2 }).toDestination());
      expect(correlation(direct.left, direct.right)).to.be.below(0.9);
      expect(correlation(plain.left, plain.right)).to.be.above(0.9999);
      for (const side of ["left", "right"]) expect(errorDb(remedied[side], direct[side])).to.be.below(-100);
    });
  }

  it("registers its processors past standardized-audio-context's wrapper, which allocates in every block", async () => {
    const SPY = `const wrapped = {};
      const register = globalThis.registerProcessor;
      globalThis.registerProcessor = (name, processor) => {
        wrapped[name] = /\\bi\\.map\\(/.test(processor);
        register(name, processor);
      };
      registerProcessor("spy", class extends AudioWorkletProcessor {
        constructor() { super(); this.port.postMessage(wrapped); }
        process() { return false; }
      });`;
    let wrapped;
    await renderOn(offlineContext(0.01, undefined, "tone"), async (context) => {
      await preload(context, SPY);
      await new RainTexture().ready;
      const { port } = context.createAudioWorkletNode("spy");
      wrapped = await new Promise((resolve) => (port.onmessage = ({ data }) => resolve(data)));
    });
    const ours = Object.keys(wrapped).filter((name) => name.includes("tone-spectral"));
    expect(wrapped.spy).to.equal(true);
    expect(ours).to.not.be.empty;
    expect(ours.filter((name) => wrapped[name])).to.eql([]);
  });
});
