// Families share chunks of the audio thread's code, and a context is sent each chunk once.
import { expect } from "chai";
import { FireTexture, ImpactSynth, NoiseBandSynth, configure } from "tone-spectral";
import { errorDb, levelDb } from "../support/meters.js";
import { strayRejections } from "./live.js";
import { render } from "./render.js";

/** Only the core has these words. */
const hasCore = (script) => script.includes("new WebAssembly.Instance");

const fire = (options = {}) => new FireTexture({ seed: 1, ...options }).toDestination().start(0);
const glass = () => new ImpactSynth({ seed: 1 }).toDestination().triggerAttack("C5", 0);

/** Gives the text of each script that a context is sent. A script's load begins once `before` has resolved for it. */
function watchScripts({ rawContext: { audioWorklet } }, before = undefined) {
  const scripts = [];
  const addModule = audioWorklet.addModule.bind(audioWorklet);
  audioWorklet.addModule = async (url) => {
    const index = scripts.push(fetch(url).then((response) => response.text())) - 1;
    await scripts[index];
    await before?.(index);
    await addModule(url);
    scripts.onload?.(index);
  };
  return scripts;
}

describe("the worklets' chunks", () => {
  let both;
  before(async () => {
    both = await render(0.2, () => [fire(), glass()]);
    expect(levelDb(both.left)).to.be.above(-60);
  });
  afterEach(() => configure({ workletUrl: null }));

  const expectBoth = async (build) => expect(errorDb((await render(0.2, build)).left, both.left)).to.be.below(-120);

  it("go in one script for each family, with the core in the first alone", () =>
    render(0.01, async (context) => {
      const scripts = watchScripts(context);
      await Promise.all([fire().ready, fire().ready, glass().ready]);
      await Promise.all([new NoiseBandSynth().ready, glass().ready]);
      expect((await Promise.all(scripts)).map(hasCore)).to.eql([true, false, false]);
    }));

  it("may arrive before the core", () =>
    expectBoth((context) => {
      const scripts = watchScripts(context, (index) => index === 0 && secondLoaded);
      const secondLoaded = new Promise((resolve) => (scripts.onload = resolve));
      fire();
      glass();
    }));

  it("are sent again after a failure, by the family that waited for them and by the next node", async () => {
    const strays = await strayRejections(() =>
      expectBoth(async (context) => {
        watchScripts(context, (index) => index === 0 && Promise.reject(new Error("refused")));
        const [failed, waiting] = [fire({ onerror() {} }), glass()];
        expect(String(await failed.ready.catch((error) => error))).to.match(/did not load.*refused/);
        await waiting.ready;
        fire();
      }),
    );
    expect(strays).to.eql([]);
  });

  it("run once, and share one memory, when worklet.js brings them again", () =>
    expectBoth(async () => {
      await fire().ready;
      configure({ workletUrl: "/base/dist/worklet.js" });
      expect((await glass().status()).processors).to.equal(2);
    }));
});
