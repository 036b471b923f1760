import { expect } from "chai";
import * as Tone from "tone";
import {
  CustomTexture,
  FireTexture,
  FrogTexture,
  RainTexture,
  RecordedTexture,
  StreamTexture,
  ThunderTexture,
  WaveTexture,
  WindTexture,
} from "tone-spectral";
import { levelDb, peak } from "../support/meters.js";
import { edgesOf } from "./field/spans.js";
import { live, sleep } from "./live.js";
import { RATE, between, render } from "./render.js";

async function take(seconds, create, play = (node) => node.start(0), sampleRate = RATE) {
  const events = [];
  const onevent = (event) => events.push(event);
  const audio = await render(seconds, () => play(create({ seed: 1, fadeIn: 0, onevent }).toDestination()), sampleRate);
  return { ...audio, events };
}

// prettier-ignore
const burst = { colour: [[2000, 0], [12000, 0]], octaves: 0, seconds: [0.001, 0.001], tail: [-120, 0.001] };
const rings = [{ count: 1, hz: [4000, 4000], db: 0, dbPerOctave: 0, q: 10 }];
const ticks = (perSecond, sound) => (options) => {
  const shower = {
    type: "tick",
    perSecond: { value: perSecond },
    level: { db: -12 },
    rangeDb: 12,
    scatter: 0.8,
    ...sound,
  };
  return new CustomTexture({ recipe: { version: 1, steady: { showers: [shower] } }, ...options });
};
const click = {
  sampleRate: RATE,
  samples: Array.from({ length: 300 }, (_, i) => 0.3 * Math.exp(-Math.abs(i - 150) / 4) * Math.cos(i - 150)),
};
const recorded = (options) =>
  new RecordedTexture(
    { duration: 2, tracks: [], transients: [0.2, 0.6, 1, 1.4, 1.8].map((time) => ({ time, ...click })) },
    options,
  );

describe("onevent", () => {
  for (const [name, create] of Object.entries({
    bursts: ticks(3, { burst }),
    rings: ticks(3, { rings }),
    transients: recorded,
  })) {
    it(`gives the time, level and place of ${name}`, async () => {
      const { left, right, events } = await take(8, create, (node) => node.start(0.1234).stop(7.9));
      const power = left.map((sample, i) => sample ** 2 + right[i] ** 2);
      const onsets = edgesOf(power.map((value) => (value > 1e-4 ? 1 : 0))).filter((_, index) => index % 2 === 0);
      expect(onsets.length).to.be.above(12);
      for (const onset of onsets)
        expect(Math.min(...events.map(({ time }) => Math.abs(time - onset)))).to.be.below(0.002);
      const lone = events.filter((event) =>
        events.every((other) => other === event || Math.abs(other.time - event.time) > 0.02),
      );
      for (const { time, level, pan } of lone.filter((event) => event.time < 7.9)) {
        const [onLeft, onRight] = [left, right].map((side) => between(side, time - 0.002, time + 0.006));
        expect(Math.max(peak(onLeft), peak(onRight)) / level).to.be.within(0.3, 4);
        if (Math.abs(pan) > 0.4) expect(Math.sign(levelDb(onRight) - levelDb(onLeft))).to.equal(Math.sign(pan));
      }
    });
  }

  it("reports no more than 60 in any second, and those the loudest", async () => {
    const { events } = await take(3, ticks(2000, { rings }));
    const busiest = Math.max(
      ...events.map(({ time }) => events.filter((other) => other.time >= time && other.time < time + 1).length),
    );
    expect(busiest).to.be.within(45, 60);
    // Sizes run down to 12 dB below the largest, and most are small.
    expect(Math.min(...events.map(({ level }) => level))).to.be.above(10 ** (-19 / 20));
  });

  it("names what each texture does, one-offs included, and changes no sample", async () => {
    const kinds = [
      [FireTexture, ["crackle", "pop"], "pop"],
      [WindTexture, ["gust", "whoosh"], "whoosh"],
      [RainTexture, ["drop", "drip"], "drip"],
      [WaveTexture, ["wave"], "crash"],
      [StreamTexture, ["bubble", "splash"], "splash"],
      [ThunderTexture, ["peal"], "clap"],
    ];
    for (const [Texture, types, oneOff] of kinds) {
      const play = (node) => (oneOff === "whoosh" ? node.whoosh(1, 16) : node[oneOff](16)).start(0).stop(15);
      const heard = await take(17, (options) => new Texture(options), play, 8000);
      expect([...new Set(heard.events.map(({ type }) => type))]).to.have.members(types);
      expect(heard.events.at(-1).time).to.be.closeTo(16, oneOff === "crash" ? 0.1 : 0.002);
      const unheard = await take(17, (options) => new Texture(options).set({ onevent: null }), play, 8000);
      expect(unheard.events).to.eql([]);
      expect(unheard.left.every((sample, index) => sample === heard.left[index])).to.equal(true);
    }
  });

  it("reports an animal's calls by species, and a one-off from the same caller", async () => {
    const only = { chorusFrogs: 0, treefrogs: 0, toads: 0, bullfrogs: 0, peepers: 0.7 };
    const play = (node) => node.start(0).stop(2).call(2.5, 0.5);
    const { events } = await take(3, (options) => new FrogTexture({ ...options, ...only }), play);
    const [first, last] = [events[0], events.at(-1)];
    expect(events).to.have.length.within(4, 6);
    for (const event of events) expect(event).to.include({ type: "peeper", pan: first.pan });
    expect(last.time).to.be.closeTo(2.5, 1e-6);
    expect(last.level / events[1].level).to.be.closeTo(0.5, 1e-6);
  });

  it("reports each peal, at intervals whose mean is the period", async () => {
    const { events } = await take(240, (options) => new ThunderTexture({ ...options, period: 3 }), undefined, 8000);
    const gaps = events.slice(1).map(({ time }, index) => time - events[index].time);
    expect(events[0].time).to.be.below(0.002);
    expect(240 / gaps.length).to.be.closeTo(3, 0.6);
    expect(Math.max(...gaps) / Math.min(...gaps)).to.be.above(4);
  });

  it("comes in time for Tone.Draw", function () {
    return live(this, async ({ context, tape }) => {
      const counts = { reported: 0, drawn: 0 };
      const fire = new FireTexture().connect(tape).start();
      await fire.ready;
      fire.onevent = ({ time }) => {
        counts.reported++;
        Tone.getDraw().schedule(() => counts.drawn++, time);
      };
      for (const end = context.now() + 1.5; context.now() < end;) await sleep(0.05);
      fire.onevent = undefined;
      await sleep(0.4);
      expect(counts.reported).to.be.above(5);
      expect(counts.drawn).to.be.above(0.5 * counts.reported);
    });
  });
});
