// Each preset through its node, against the same through a Renderer.
import { expect } from "chai";
import * as nodes from "tone-spectral";
import * as dsp from "tone-spectral/dsp";
import { errorDb, levelDb } from "../support/meters.js";
import { render } from "./render.js";

const SECONDS = 0.6;
const seed = 5;

const texture = (Node, engine) => ({
  Node,
  node: (node) => node.start(0).stop(0.4),
  renderer: (preset) => new dsp.Renderer(engine, { preset, seed }).send({ type: "start" }).send({ type: "stop" }, 0.4),
});

const strike = { Node: nodes.ImpactSynth, node: (node) => node.triggerAttack(undefined, 0) };

const cases = {
  fire: texture(nodes.FireTexture, dsp.FIRE_ENGINE),
  wind: texture(nodes.WindTexture, dsp.WIND_ENGINE),
  rain: texture(nodes.RainTexture, dsp.RAIN_ENGINE),
  waves: texture(nodes.WaveTexture, dsp.WAVE_ENGINE),
  insects: texture(nodes.InsectTexture, dsp.INSECT_ENGINE),
  impacts: {
    ...strike,
    renderer: (preset) => new dsp.Renderer(dsp.IMPACT_ENGINE, { preset, seed }).send(dsp.impactStrike()),
  },
  "impacts, named by the strike": {
    ...strike,
    renderer: (preset) => new dsp.Renderer(dsp.IMPACT_ENGINE, { seed }).send(dsp.impactStrike({ preset })),
  },
  partials: {
    Node: nodes.PolyPartialsSynth,
    node: (node) => node.triggerAttackRelease(220, 0.3, 0),
    renderer: (preset) =>
      new dsp.Renderer(dsp.PARTIALS_ENGINE, { preset, seed })
        .send(dsp.partialsAttack({ frequency: 220 }))
        .send(dsp.partialsRelease(), 0.3),
  },
};

describe("a Renderer's preset sounds as the node's", () => {
  for (const [name, { Node, node, renderer }] of Object.entries(cases)) {
    it(`for ${name}`, async () => {
      for (const preset of Node.presets) {
        const heard = await render(SECONDS, () => node(new Node({ preset, seed }).toDestination()));
        const made = renderer(preset).render(SECONDS);
        expect(levelDb(heard.left), preset).to.be.above(-70);
        for (const side of ["left", "right"]) expect(errorDb(made[side], heard[side]), preset).to.be.below(-100);
      }
    });
  }
});
