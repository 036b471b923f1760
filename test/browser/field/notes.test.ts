// Notes that overlap, and a Transport that changes its mind.
import { expect } from "chai";
import * as Tone from "tone";
import { NoiseBandSynth, PartialsSynth, PolyPartialsSynth, RainTexture } from "tone-spectral";
import { levelDb } from "../../support/meters.js";
import { between, render } from "../render.js";
import { expectEdges, expectTimes } from "./spans.js";

const envelope = { attack: 0, release: 0 };
const noise = (options) => new NoiseBandSynth({ envelope, ...options }).toDestination();
const rain = (options) => new RainTexture({ fadeIn: 0, fadeOut: 0, ...options }).toDestination();
const mono = () => new PartialsSynth({ envelope }).toDestination();
const poly = () => new PolyPartialsSynth({ envelope }).toDestination();

/** Each instrument behind one set of calls. */
const INSTRUMENTS = {
  NoiseBandSynth: (node = noise()) => ({
    node,
    note: (seconds, time) => node.triggerAttackRelease(seconds, time),
    attack: (time) => node.triggerAttack(time),
    release: (time) => node.triggerRelease(time),
  }),
  PartialsSynth: (node = mono()) => ({
    node,
    note: (seconds, time) => node.triggerAttackRelease("C4", seconds, time),
    attack: (time) => node.triggerAttack("C4", time),
    release: (time) => node.triggerRelease(time),
  }),
  PolyPartialsSynth: (node = poly()) => ({
    ...INSTRUMENTS.PartialsSynth(node),
    release: (time) => node.triggerRelease("C4", time),
  }),
};

for (const [name, create] of Object.entries(INSTRUMENTS)) {
  describe(`the notes of ${name}`, () => {
    const plays = (wanted, score) => expectEdges(1.2, wanted, (context) => score(create(), context));

    it("are not ended by the end of the note before", async () => {
      await plays([0, 1], ({ note }) => note(0.201, 0) && note(0.8, 0.2));
      await plays([0, 1], ({ attack, release }) => attack(0) && release(0.201) && attack(0.2) && release(1));
    });

    it("all sound when a Part abuts them at an awkward tempo", () =>
      expectEdges(5.2, [0, (32 * 15) / 97], ({ transport }) => {
        const { note } = create();
        const times = Array.from({ length: 32 }, (_, index) => (index * 15) / 97);
        new Tone.Part((time) => note(15 / 97 + 0.002, time), times).start(0);
        transport.start(0);
      }));

    it("take their attacks and releases in any order", async () => {
      const calls = [(it) => it.attack(0.1), (it) => it.release(0.3), (it) => it.attack(0.5), (it) => it.release(0.9)];
      const orders = (left) =>
        left.length ? left.flatMap((call, i) => orders(left.toSpliced(i, 1)).map((rest) => [call, ...rest])) : [[]];
      const all = orders(calls);
      const wanted = all.flatMap((_, index) => [0.1, 0.3, 0.5, 0.9].map((time) => index + time));
      await expectEdges(all.length, wanted, () =>
        all.forEach((order, index) => {
          const { attack, release } = create();
          const later = { attack: (time) => attack(index + time), release: (time) => release(index + time) };
          for (const call of order) call(later);
        }),
      );
    });

    it("find their releases among many attacks that came in no order @long", () => {
      const onsets = Array.from({ length: 70 }, (_, index) => 0.1 + 0.8 * ((29 * index) % 70));
      const wanted = onsets.flatMap((time) => [time, time + 0.3]).sort((a, b) => a - b);
      return expectEdges(56, wanted, () => {
        const { attack, release } = create();
        for (const time of onsets) attack(time);
        for (const time of onsets) release(time + 0.3);
      });
    });

    it("still end when the note that a release had named is cancelled", () =>
      plays([0, 0.8], ({ node, attack, release }) => attack(0) && attack(0.5) && release(0.8) && node.cancel(0.3)));

    it("are not ended by a release that found nothing", () =>
      plays([0.25, 1.2], ({ attack, release }, { transport }) => {
        transport.schedule((time) => release(undefined) && attack(time), 0.25);
        transport.start(0);
      }));

    it("end with a stop that Tone announces before their tick", () =>
      plays([0.5, 0.501], ({ node, note }, { transport }) => {
        node.sync();
        note("32n", 0.5);
        transport.start(0).stop(0.501);
      }));

    it("do not begin after a stop that swing has carried them past", () =>
      plays([], ({ node, note }, { transport }) => {
        node.sync();
        note(0.5, "8n");
        transport.set({ swing: 1 }).start(0).stop(0.3);
      }));

    it("still end when they, or the whole Transport, are cancelled in mid-note", async () => {
      for (const cancel of [(node) => node.cancel(0), (node) => node.context.transport.cancel()]) {
        await plays([0.125, 0.625], ({ node, note }, context) => {
          node.sync();
          note(0.5, 0.125) && note(0.1, 0.75);
          context.setTimeout(() => cancel(node), 0.3);
          context.transport.start(0);
        });
      }
      await plays([0.125, 0.625], ({ node, attack, release }, context) => {
        node.sync();
        attack(0.125) && release(0.625) && attack(0.75) && release(0.875);
        context.setTimeout(() => node.cancel(0), 0.3);
        context.transport.start(0);
      });
    });

    it("last for their beats when the tempo changes under them", () =>
      plays([0, 0.75], ({ node, note }, { transport }) => {
        node.sync();
        note("2n", 0);
        transport.start(0).bpm.setValueAtTime(240, 0.5);
      }));
  });
}

describe("a note that is held for long", () => {
  it("is still found by a release, with or without a duration of its own", async () => {
    for (const begin of [(synth) => synth.triggerAttack("C4", 0), (synth) => synth.triggerAttackRelease("C4", 60, 0)])
      await expectEdges(12, [0, 11], () => begin(poly()).triggerAttackRelease("E4", 1, 1).triggerRelease("C4", 11));
  });
});

describe("a synced source", () => {
  it("keeps nothing that the Transport has dropped", () =>
    expectEdges(0.6, [], ({ transport }) => {
      rain().sync().start(0).stop(0.2);
      transport.cancel().start(0, 0.1);
    }));

  it("stays stopped through a pause after the tempo has changed", () =>
    expectEdges(2, [0, 1], ({ transport }) => {
      rain().sync().start(0).stop("1m");
      transport.bpm.value = 240;
      transport.start(0).pause(1.3).start(1.5);
    }));

  it("keeps a start that lies before a stop in bars, though not in seconds", () =>
    expectEdges(2, [0.8, 1.6], ({ transport }) => {
      const node = rain().sync().start("1m");
      transport.bpm.value = 300;
      node.stop("2m");
      transport.start(0);
    }));

  it("sounds on each pass of a loop that it starts with, at any tempo", async () => {
    for (const bpm of [121, 97, 133, 171]) {
      const stops = [];
      await expectEdges(4, [0, 4], (context) => {
        context.transport.bpm.value = bpm;
        rain({ onstop: () => stops.push(context.now()) })
          .sync()
          .start("3m");
        context.transport.setLoopPoints("3m", "4m").set({ loop: true }).start(0, "3m");
      });
      expectTimes(
        stops,
        [240 / bpm, 480 / bpm].filter((time) => time < 4),
      );
    }
  });

  it("is started or stopped as soon as the Transport is", async () => {
    const states = [];
    await render(0.5, (context) => {
      const { transport } = context;
      const node = rain().sync().start(0).stop(1);
      const moves = [() => transport.start(), () => transport.pause(), () => transport.start(), () => transport.stop()];
      moves.forEach((move, index) => context.setTimeout(() => move() && states.push(node.state), 0.1 * (index + 1)));
    });
    expect(states).to.eql(["started", "stopped", "started", "stopped"]);
  });
});

describe("onstop", () => {
  it("comes after the fade, and after a restart, as on Tone.Noise", async () => {
    const stops = [[], []];
    await render(1.5, (context) =>
      [RainTexture, Tone.Noise].forEach((Source, index) =>
        new Source({ fadeOut: 0.3, onstop: () => stops[index].push(context.now()) }).start(0).restart(0.4).stop(1),
      ),
    );
    for (const times of stops) expectTimes(times, [0.7, 1.3]);
  });
});

describe("an exponential release", () => {
  it("is 24 dB down at half-way, about 10 dB louder than Tone's, as the docs say", async () => {
    const halfWay = async (Synth, options) => {
      const { left } = await render(1, () => {
        const synth = new Synth({ ...options, envelope: { sustain: 1, release: 1 } });
        synth.toDestination().triggerAttackRelease(1000, 0.2, 0);
      });
      return levelDb(between(left, 0.695, 0.705)) - levelDb(between(left, 0.1, 0.2));
    };
    const ours = await halfWay(PartialsSynth, { partials: [1] });
    expect(ours).to.be.closeTo(-24, 0.5);
    expect(ours - (await halfWay(Tone.Synth))).to.be.closeTo(10, 1);
  });
});
