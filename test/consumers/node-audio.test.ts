// Tone in Node, on the packages that provide Web Audio there. Offline only, so no audio device is opened.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { build } from "esbuild";
import { errorDb, firstSound, peak } from "../support/meters.js";
import { projectOn, run } from "./project.js";

/** What an app runs before it imports Tone. */
const HOSTS = {
  "web-audio-api": 'import "web-audio-api/polyfill";',
  "node-web-audio-api":
    'import * as audio from "node-web-audio-api"; Object.assign(globalThis, audio, { window: globalThis });',
};

function runOn(host, root, ...args) {
  writeFileSync(join(root, "host.js"), HOSTS[host]);
  return run(process.execPath, ["--import", "./host.js", ...args], root);
}

// Tone 14 cannot use these packages' contexts.
for (const tone of ["tone-15", "tone"]) {
  describe(`Node with ${tone}`, () => {
    const takes = {};
    let root, classes;

    before(async () => {
      root = projectOn(tone);
      await build({
        entryPoints: ["test/consumers/play-every-node.ts"],
        bundle: true,
        format: "esm",
        packages: "external",
        tsconfigRaw: {},
        outdir: root,
      });
      const list = `import { ToneAudioNode } from "tone"; import * as all from "tone-spectral";
        console.log(Object.keys(all).filter((name) => all[name].prototype instanceof ToneAudioNode).join())`;
      classes = run(process.execPath, ["--input-type=module", "--eval", list], root).trim().split(",");
    });

    function takesOn(host) {
      if (!takes[host]) {
        runOn(host, root, "play-every-node.js");
        takes[host] = JSON.parse(readFileSync(join(root, "takes.json"), "utf8"));
      }
      return takes[host];
    }

    for (const host of Object.keys(HOSTS)) {
      it(`plays every node on ${host}, on time and with a signal, one context after another`, () => {
        expect(takesOn(host)).to.have.keys(classes);
        for (const [name, { isEffect, plain, tilted }] of Object.entries(takesOn(host))) {
          expect(firstSound(plain), name).to.be.within(
            ...(isEffect ? [4410 - 128, 4410 + 0.05 * 44100] : [4410, 4412]),
          );
          expect(peak(plain), name).to.be.within(0.01, 1);
          expect(peak(tilted), name).to.be.above(0.001);
          expect(errorDb(tilted, plain), name).to.be.above(-20);
        }
      });

      it(`names the remedy when Tone.Offline has no worklets on ${host}`, () => {
        const script = `import { Offline } from "tone"; import { FireTexture } from "tone-spectral";
          await Offline(() => void new FireTexture({ onerror: ({ message }) => console.log(message) }), 0.01, 2, 44100);`;
        expect(runOn(host, root, "--input-type=module", "--eval", script)).to.match(/In Node, give Tone.setContext/);
      });
    }

    it("gives the same sound on both", () => {
      const [ours, theirs] = Object.keys(HOSTS).map(takesOn);
      for (const name of classes) {
        for (const kind of ["plain", "tilted"])
          expect(errorDb(ours[name][kind], theirs[name][kind]), `${name}, ${kind}`).to.be.below(-120);
      }
    });
  });
}
