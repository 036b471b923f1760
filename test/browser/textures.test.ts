import { expect } from "chai";
import {
  BirdTexture,
  FireTexture,
  FrogTexture,
  InsectTexture,
  RainTexture,
  StreamTexture,
  ThunderTexture,
  WaveTexture,
  WindTexture,
} from "tone-spectral";
import { errorDb, firstSound, levelDb, peak } from "../support/meters.js";
import { RATE, between, render, unrendered } from "./render.js";

const KINDS = [
  [FireTexture, (node, time, velocity?) => node.pop(time, velocity)],
  [WindTexture, (node, time, velocity?) => node.whoosh(0.2, time, velocity)],
  [RainTexture, (node, time, velocity?) => node.drip(time, velocity)],
  [WaveTexture, (node, time, velocity?) => node.crash(time, velocity)],
  [StreamTexture, (node, time, velocity?) => node.splash(time, velocity)],
  [ThunderTexture, (node, time, velocity?) => node.clap(time, velocity)],
  ...[BirdTexture, InsectTexture, FrogTexture].map((Texture) => [
    Texture,
    (node, time, velocity?) => node.call(time, velocity),
  ]),
];

describe("textures", () => {
  for (const [Texture, trigger] of KINDS) {
    describe(Texture.name, () => {
      const create = (options = {}) => new Texture({ seed: 1, ...options }).toDestination();

      it("plays a one-off on its sample while stopped, on the Transport if synced, and not if cancelled", async () => {
        const onset = async (build) => firstSound((await render(0.3, (context) => build(create(), context))).left);
        expect(await onset((node) => expect(trigger(node, 0.1).state).to.equal("stopped"))).to.equal(0.1 * RATE);
        expect(await onset((node, { transport }) => trigger(node.sync(), 0.125) && transport.start(0.1))).to.be.closeTo(
          0.225 * RATE,
          1,
        );
        expect(await onset((node) => trigger(node, 0.1).cancel(0.05))).to.equal(-1);
      });

      it("sounds the same whether a preset is given, set or copied", async () => {
        const preset = Texture.presets.at(-1);
        const take = async (build) => (await render(0.2, () => build().start(0))).left;
        const given = await take(() => create({ preset }));
        expect(errorDb(await take(() => create({ preset: Texture.presets[0] }).set({ preset })), given)).to.be.below(
          -100,
        );
        expect(errorDb(await take(() => create(new Texture({ preset, seed: 1 }).get())), given)).to.be.below(-100);
        expect(errorDb(await take(create), given)).to.be.above(-10);
      });

      it("lets options override a preset, and refuses bad ones by name", () =>
        unrendered(() => {
          const { preset, intensity } = Texture.getDefaults();
          const node = create({ preset: Texture.presets[0], intensity: 0.33, width: 0.1 });
          expect(node.intensity.value).to.equal(0.33);
          node.preset = preset;
          expect(node.get()).to.include({ preset, intensity, width: 0.1 });
          const before = node.get();
          expect(() => create({ preset: "lava" })).to.throw(new RegExp(`preset.*"${preset}".*"lava"`));
          expect(() => node.set({ fadeIn: 1, preset: "toString" })).to.throw(/preset.*"toString"/);
          expect(() => (node.fadeOut = -1)).to.throw(/fadeOut.*0 or more.*-1/);
          expect(() => create({ intensity: 2 })).to.throw(/intensity.*0 to 1.*2/);
          expect(() => trigger(node, 0, NaN)).to.throw(/velocity.*0 to 1.*NaN/);
          expect(node.get()).to.eql(before);
        }));
    });
  }

  it("fades over musical times", async () => {
    const take = async (fade) =>
      (
        await render(0.7, () =>
          new RainTexture({ seed: 1, fadeIn: fade, fadeOut: fade }).toDestination().start(0).stop(0.4),
        )
      ).left;
    const [faded, abrupt] = [await take("8n"), await take(0)];
    expect(levelDb(between(faded, 0.12, 0.13)) - levelDb(between(abrupt, 0.12, 0.13))).to.be.closeTo(-6, 0.3);
    expect(peak(between(faded, 0.6, 0.64))).to.be.above(0);
    expect(peak(between(faded, 0.651, 0.7))).to.equal(0);
  });

  it("takes rain's surface from its preset, unless one is given", () =>
    unrendered(() => {
      expect(new RainTexture({ preset: "pond" }).surface).to.equal("water");
      const rain = new RainTexture({ preset: "pond", surface: "roof" });
      expect(rain.surface).to.equal("roof");
      expect(() => rain.set({ preset: "drizzle", surface: "lava" })).to.throw(/surface.*"water".*"lava"/);
      expect(rain.get()).to.include({ preset: "pond", surface: "roof", intensity: 0.4 });
      expect(rain.set({ preset: "drizzle" }).surface).to.equal("leaves");
    }));

  it("reads a wave's period and a whoosh's duration as times", () =>
    unrendered(() => {
      expect(new WaveTexture({ period: "2m" }).period.value).to.equal(4);
      expect(() => new WaveTexture({ period: 0 })).to.throw(/period.*0.5 to 60.*0/);
      expect(() => new WindTexture().whoosh("100m")).to.throw(/duration.*60.*200/);
    }));
});
