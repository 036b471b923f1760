import { expect } from "chai";
import * as THREE from "three";
import * as Tone from "tone";
import { ContactSynth, CustomTexture, FireTexture, ImpactSynth, configure } from "tone-spectral";
import { impulse } from "../dsp/synthesis/space/support.js";
import { OCTAVES, balanceDb, earMeter, pointAt, stereoDb } from "../support/binaural.js";
import { errorDb, peak } from "../support/meters.js";
import { readyForTone } from "../support/native-context.js";
import { live, sleep } from "./live.js";
import { RATE, render, unrendered } from "./render.js";

/** One steady tone, so that any span of it shows where it is. */
const TONE = { modes: [{ frequency: 1000, gain: 1, decay: 1000 }], noise: 0, panningModel: "equalpower", seed: 1 };
const span = (time) => [Math.round(time * RATE), Math.round((time + 0.02) * RATE)];
const ringAt = (at) => new ImpactSynth({ ...TONE, place: { at } }).toDestination().triggerAttack(undefined, 0);

describe("places", () => {
  it("has the level and time differences of the browser's HRTF panner, all round the head @long", async () => {
    const angles = Array.from({ length: 24 }, (_, i) => 15 * i);
    const STEP = 8192;
    const native = new OfflineAudioContext(2, STEP * angles.length, RATE);
    const click = new AudioBuffer({ length: STEP, sampleRate: RATE });
    click.getChannelData(0)[STEP / 2] = 1;
    angles.forEach((degrees, i) => {
      const [positionX, , positionZ] = pointAt(degrees);
      const source = new AudioBufferSourceNode(native, { buffer: click });
      source
        .connect(new PannerNode(native, { panningModel: "HRTF", positionX, positionZ }))
        .connect(native.destination);
      source.start((i * STEP) / RATE);
    });
    const buffer = await native.startRendering();
    angles.forEach((degrees, i) => {
      const [left, right] = [0, 1].map((ear) => buffer.getChannelData(ear).subarray(i * STEP, (i + 1) * STEP));
      const their = earMeter({ left, right }, RATE);
      const our = earMeter(impulse({ place: { at: pointAt(degrees) } }), RATE);
      for (const hz of OCTAVES) {
        const name = `${degrees}° at ${hz} Hz`;
        expect(our(hz).leadDb, name).to.be.closeTo(their(hz).leadDb, 3);
        // The top octave is measured with the two below it. Alone, the panner's peak there slips by a cycle just behind the side.
        const band = hz < 4000 ? [hz] : [2000, { octaves: 3 }];
        expect(our(...band).leadMs, name).to.be.closeTo(their(...band).leadMs, 0.15);
      }
    });
  });

  it("follows Tone's listener and its automation offline", async () => {
    const heard = await render(1, ({ listener, transport }) => {
      ringAt([2, 0, 0]);
      listener.forwardZ.setValueAtTime(1, 0.1);
      listener.positionX.setValueAtTime(0, 0.2).linearRampToValueAtTime(-8, 0.6);
      listener.positionY.setValueAtTime(100, 0.65).cancelScheduledValues(0.62);
      transport.schedule((time) => listener.positionX.setTargetAtTime(4, time, 0.01), 0.75);
      transport.start(0);
    });
    const levelAt = (time) => stereoDb(heard, ...span(time)) - stereoDb(heard, ...span(0.05));
    expect(balanceDb(heard, ...span(0.05))).to.be.above(40);
    expect(balanceDb(heard, ...span(0.15))).to.be.below(-20);
    expect(levelAt(0.41)).to.be.closeTo(-20 * Math.log10(3), 0.4);
    expect(levelAt(0.7)).to.be.closeTo(-20 * Math.log10(5), 0.2);
    expect(levelAt(0.95)).to.be.closeTo(0, 0.2);
    expect(balanceDb(heard, ...span(0.95))).to.be.above(40);
  });

  it("takes up what the listener was told before any node had a place", async function () {
    let isRefused = false;
    const heard = await render(0.3, ({ listener }) => {
      try {
        listener.positionX.value = 4;
        listener.positionX.setValueAtTime(0, 0.1);
      } catch (error) {
        isRefused = error.name === "NotSupportedError";
      }
      ringAt([2, 0, 0]);
    });
    // Offline in Firefox, Tone's default context refuses to move the listener until then.
    if (isRefused) return this.skip();
    expect(balanceDb(heard, ...span(0.05))).to.be.below(-40);
    expect(balanceDb(heard, ...span(0.25))).to.be.above(40);
  });

  it("moves with setPlace, and leaves strikes, bounces and breaks at their own points", async () => {
    const moved = await render(0.4, () => void ringAt([2, 0, 0]).setPlace({ at: [-2, 0, 0] }, 0.1, 0.1));
    expect(balanceDb(moved, ...span(0.05))).to.be.above(40);
    expect(balanceDb(moved, ...span(0.35))).to.be.below(-40);
    for (const method of ["strike", "bounce", "shatter"]) {
      const heard = await render(0.4, () => {
        const synth = new ImpactSynth({ panningModel: "equalpower", seed: 1 }).toDestination();
        synth[method]({ place: { x: -3, y: 0, z: 0 }, time: 0 }).setPlace({ at: [3, 0, 0] }, 0.05);
      });
      expect(balanceDb(heard), method).to.be.below(-60);
    }
  });

  it("sounds as it does with no place, after the place is taken away", async () => {
    const take = (prepare) =>
      render(0.2, () => void prepare(new ContactSynth({ seed: 1, refDistance: 3 }).toDestination()).start(0.05));
    const plain = await take((node) => node);
    const returned = await take((node) => node.set({ place: "around" }).set({ place: null }));
    expect(errorDb(returned.left, plain.left)).to.equal(-Infinity);
  });

  it("sounds the same from worklet.js", async () => {
    const take = () => render(0.1, () => void ringAt([2, 0, -1]));
    const inlined = await take();
    configure({ workletUrl: "/base/dist/worklet.js" });
    expect(await take().finally(() => configure({ workletUrl: null }))).to.eql(inlined);
    expect(balanceDb(inlined)).to.be.above(6);
  });

  it("tells onevent each event's point, if the texture has a place", async () => {
    const [placed, plain] = [[], []];
    await render(0.5, () => {
      const place = { at: [5, 0, -5], radius: 1 };
      new FireTexture({ seed: 1, place, onevent: (event) => placed.push(event) }).toDestination().start(0).pop(0.1);
      new FireTexture({ seed: 1, onevent: (event) => plain.push(event) }).toDestination().start(0).pop(0.1);
    });
    expect(Math.min(placed.length, plain.length)).to.be.above(1);
    for (const {
      place: [x, y, z],
    } of placed)
      expect(Math.hypot(x - 5, y, z + 5)).to.be.at.most(1);
    for (const event of plain) expect(event).to.have.keys("time", "type", "level", "pan");
  });

  it("still plays a recipe whose signals have the names of a place's options", async () => {
    const take = (names) =>
      render(0.1, () => {
        const signals = Object.fromEntries(names.map((name) => [name, { default: 0.5, min: 0, max: 1 }]));
        const level = { db: -30, by: Object.fromEntries(names.map((name) => [name, 6])) };
        const recipe = { version: 1, signals, steady: { whistles: [{ hz: { value: 500 }, q: 30, level }] } };
        const texture = new CustomTexture({ recipe, seed: 1, [names[0]]: 1 }).set({ [names[3]]: 0.75 });
        new CustomTexture(texture.get()).toDestination().start(0);
      });
    expect(await take(["place", "refDistance", "panningModel", "occlusion"])).to.eql(await take(["a", "b", "c", "d"]));
  });

  it("keeps its own copy of a place, and refuses a bad one at the call", () =>
    unrendered(() => {
      const at = new THREE.Vector3(1, 2, 3);
      const synth = new ImpactSynth({ place: { at } });
      at.x = 9;
      const path = (length) => ({ along: Array.from({ length }, (_, i) => [i, 0, 0]) });
      expect(() => (synth.place = path(1001))).to.throw(/place.along.*1000.*1001/);
      expect(() => synth.set({ refDistance: 5, place: { at: [0, NaN, 0] } })).to.throw(/place.at\[1\].*NaN/);
      expect(() => synth.setPlace("around", 0, -1)).to.throw(/rampTime/);
      expect(() => synth.strike({ place: [NaN, 0, 0] })).to.throw(/place\[0\].*NaN/);
      expect(synth.get()).to.deep.include({
        place: { at: { x: 1, y: 2, z: 3 } },
        refDistance: 1,
        panningModel: "HRTF",
      });
      expect(synth.setPlace(path(1000), 1).place).to.eql(path(1000));
      expect(synth.set({ place: { at: [0, 0, 1] } }).get().place).to.eql({ at: [0, 0, 1] });
    }));

  /** Gives a playing tone a place on the left, and then expects the left channel to follow each move. */
  async function expectToFollow({ context, tape, recordUntil }, moves) {
    const synth = new ImpactSynth(TONE).connect(tape);
    await synth.ready;
    synth.triggerAttack();
    async function settleAt(level, keepMoving = () => undefined) {
      for (let tries = 0; tries < 300; tries++) {
        keepMoving();
        await sleep(0.02);
        const recording = await recordUntil(context.currentTime);
        if (Math.abs(peak(recording, recording.length - 1024) - level) < 0.01) return;
      }
      expect.fail(`The level did not come to ${level}.`);
    }
    await settleAt(0.5);
    synth.place = { at: [-2, 0, 0] };
    await settleAt(Math.SQRT2 / 4);
    for (const [gain, move] of moves) await settleAt(gain / 2, move);
  }

  it("follows Tone's listener live @long", function () {
    return live(this, (take) =>
      expectToFollow(take, [
        [Math.SQRT2 / 4, () => (take.context.listener.positionX.value = 2)],
        [0, () => take.context.listener.forwardZ.linearRampTo(1, 0.01)],
      ]),
    );
  });

  it("follows a three.js listener on Tone's context @long", function () {
    return live(this, (take) => {
      THREE.AudioContext.setContext(take.context.rawContext);
      const camera = new THREE.Object3D().add(new THREE.AudioListener());
      return expectToFollow(take, [
        [Math.SQRT2 / 4, () => (camera.position.set(2, 0, 0), camera.updateMatrixWorld())],
        [1 / 4, () => (camera.rotation.set(0, Math.PI / 2, 0), camera.updateMatrixWorld())],
      ]);
    });
  });

  it("follows setPosition and setOrientation on a native context @long", function () {
    if (Tone.version.startsWith("14")) return this.skip();
    const raw = readyForTone(new AudioContext());
    const moves = [
      [Math.SQRT2 / 4, () => raw.listener.setPosition(2, 0, 0)],
      [1 / 4, () => raw.listener.setOrientation(-1, 0, 0, 0, 1, 0)],
      [1 / 8, () => (raw.listener.positionX.value = 6)],
    ];
    return live(this, (take) => expectToFollow(take, moves), new Tone.Context(raw));
  });
});
