// What each recipe must do, beyond making a sound. examples.test.ts runs these on the docs' own code.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { errorDb, peak } from "../support/meters.js";

/** Goes in the page. `meter` reads what reaches the speakers; `meterOn(node)` reads any node, a side at a time. */
export const METER = `<script>
  function meterOn(node) {
    const splitter = node.context.createChannelSplitter(2);
    node.connect(splitter);
    const sides = [0, 1].map((side) => {
      const analyser = Object.assign(node.context.createAnalyser(), { fftSize: 8192, smoothingTimeConstant: 0 });
      splitter.connect(analyser, side);
      return analyser;
    });
    const samples = new Float32Array(8192);
    return {
      level(side = 0) {
        sides[side].getFloatTimeDomainData(samples);
        return Math.hypot(...samples) / Math.sqrt(samples.length);
      },
      pitch() {
        const bins = samples.subarray(0, 4096);
        sides[0].getFloatFrequencyData(bins);
        return (bins.indexOf(Math.max(...bins)) * node.context.sampleRate) / 8192;
      },
    };
  }
  {
    const connect = AudioNode.prototype.connect;
    AudioNode.prototype.connect = function (to, ...rest) {
      if (to instanceof AudioDestinationNode && this.context instanceof AudioContext) {
        globalThis.speakers ??= new GainNode(this.context);
        globalThis.meter ??= meterOn(speakers);
        connect.call(this, speakers);
      }
      return connect.call(this, to, ...rest);
    };
  }
</script>`;

const until = (page, condition) =>
  page.waitForFunction(condition, null, { polling: 20, timeout: 20000 }).catch((cause) => {
    throw new Error(`This never came true: ${condition}`, { cause });
  });
const SOUND = "meter.level() > 0.002";
const SILENCE = "meter.level() < 1e-5";
const louder = (side) => `meter.level(${side}) > Math.max(0.001, 1.3 * meter.level(${1 - side}))`;

/** The median level over about a second. */
async function level(page) {
  const levels = [];
  while (levels.length < 9) levels.push(await page.waitForTimeout(100).then(() => page.evaluate("meter.level()")));
  return levels.sort((a, b) => a - b)[4];
}

/** The samples of a file that must be 4 s of 24-bit stereo at 44.1 kHz, with the sides interleaved. */
function samplesOf(wav) {
  expect(wav.toString("latin1", 8, 12)).to.equal("WAVE");
  expect([wav.readUInt16LE(22), wav.readUInt32LE(24), wav.readUInt16LE(34)]).to.eql([2, 44100, 24]);
  const data = wav.subarray(wav.indexOf("data") + 8);
  expect(data.length).to.equal(4 * 44100 * 6);
  return Float32Array.from({ length: data.length / 3 }, (_, i) => data.readIntLE(3 * i, 3) / 2 ** 23);
}

const EXPORT = "docs/recipes.md: Exporting a WAV";

const component = {
  does: "starts, follows its slider, stops, and ends when it is unmounted",
  uses: "remove",
  async check({ page }) {
    const button = page.locator("main button");
    await page.locator("input").fill("0");
    await button.click();
    await until(page, "meter.level() > 0.0005");
    const drizzle = await level(page);
    await page.locator("input").fill("1");
    await until(page, `meter.level() > ${3 * drizzle}`);
    await button.click();
    await until(page, SILENCE);
    await button.click();
    await until(page, SOUND);
    await page.evaluate("remove()");
    await until(page, SILENCE);
  },
};

/** By page and heading. `uses` lists the example's own variables that the check reads. */
export const RECIPES = {
  "docs/integration.md: Vue": component,
  "docs/integration.md: Svelte": component,

  "docs/recipes.md: An ambient mixer": {
    does: "plays each texture alone, and stops those at zero",
    uses: "textures",
    async check({ page }) {
      const playing = () => page.evaluate("Object.keys(textures).filter((name) => textures[name].state === 'started')");
      await page.click("button");
      await until(page, SOUND);
      await page.getByLabel("Rain").fill("0");
      for (const name of ["Fire", "Rain", "Wind", "Waves", "Stream", "Thunder"]) {
        await until(page, SILENCE);
        await page.getByLabel(name).fill("100");
        await until(page, SOUND);
        expect(await playing()).to.eql([name]);
        await page.getByLabel(name).fill("0");
      }
    },
  },

  "docs/recipes.md: A sleep timer": {
    does: "plays on when the timer is put back, and ends when it is brought forward",
    uses: "rain, minutes, setTimer",
    async check({ page }) {
      // Both times are set in one task, so that a slow machine cannot reach the first before it is moved.
      await page.evaluate(`(async () => {
        rain.fadeIn = rain.fadeOut = 0.05;
        globalThis.firstEnd = rain.now() + 0.6;
        for (minutes.value of [0.01, 30, ""]) await setTimer();
      })()`);
      await until(page, `rain.immediate() > firstEnd + 1 && ${SOUND}`);
      await page.getByLabel("Minutes").fill("0.005");
      await page.keyboard.press("Enter");
      await until(page, SILENCE);
      await page.getByLabel("Minutes").fill("30");
      await page.click("button");
      await until(page, SOUND);
    },
  },

  "docs/recipes.md: A first-person walk": {
    does: "steps only while a key is held, and hears the stream move as it turns",
    uses: "fire, stream, feet, you",
    async check({ page }) {
      await page.evaluate("void (fire.mute = true)");
      await page.click("button");
      await until(page, louder(0));
      await page.evaluate("void (you.heading = Math.PI)");
      await until(page, louder(1));

      await page.evaluate("stream.mute = true; you.heading = 0");
      await until(page, SILENCE);
      await page.keyboard.down("ArrowLeft");
      await until(page, "you.heading < 0");
      await page.keyboard.up("ArrowLeft");
      await page.evaluate("void (you.heading = -Math.PI / 2)");
      await page.keyboard.down("ArrowUp");
      await until(page, `feet.surface === "gravel" && ${SOUND}`);
      await page.keyboard.up("ArrowUp");
      await until(page, `feet.speed.value === 0 && ${SILENCE}`);
    },
  },

  "docs/recipes.md: A game with three.js": {
    does: "strikes at each collision, rolls, and sounds from where things are",
    uses: "fire, stream, knock, ball, velocity, camera",
    async check({ page }) {
      await page.evaluate(`{
        globalThis.strikes = [];
        const strike = knock.strike.bind(knock);
        knock.strike = (settings) => (strikes.push(settings), strike(settings));
      }`);
      // A head hardly shades a rumble, so the camera turns one side to the fire, and then the other.
      // The ball at rest makes no strikes.
      await page.evaluate("camera.rotation.y = 2.1 - Math.PI; stream.mute = true");
      await until(page, louder(0));
      await page.evaluate("void (camera.rotation.y = 2.1)");
      await until(page, louder(1));
      // The stream lies across the view, so it is on the right of a camera that looks left.
      await page.evaluate("fire.mute = true");
      await until(page, SILENCE);
      await page.evaluate("camera.rotation.y = Math.PI / 2; stream.mute = false");
      await until(page, louder(1));
      await page.evaluate("camera.rotation.y = 0; stream.mute = true");
      await until(page, SILENCE);
      expect(await page.evaluate("strikes")).to.eql([]);

      await page.click("button");
      await until(page, `strikes.length > 0 && ${louder(0)}`);
      await until(page, `ball.position.x > 1 && ${louder(1)}`);
      await until(page, "strikes.some(({ material }) => material === 'stone')");
      const bounces = await page.evaluate("strikes.filter((s) => s.material === 'wood').map((s) => s.velocity)");
      expect(bounces.length).to.be.within(3, 6);
      expect(bounces).to.eql([...bounces].sort((a, b) => b - a));

      // What is left without the strikes is the rolling.
      await page.evaluate("knock.mute = true; velocity.x = 0");
      await until(page, SILENCE);
      await page.evaluate("void (velocity.x = -2)");
      await until(page, SOUND);
    },
  },

  "docs/recipes.md: Collisions from a physics engine": {
    does: "clatters, and is silent while the crates rest on the floor",
    uses: "world",
    async check({ page }) {
      await page.click("button");
      await until(page, SOUND);
      await until(page, `world.contacts.length > 15 && ${SILENCE}`);
    },
  },

  "docs/recipes.md: Playing a MIDI file": {
    does: "plays the file's pitches and drums in order, and ends a held note on a stop",
    async check({ page }) {
      await page.click("button");
      const near = (hz) => `${SOUND} && Math.abs(meter.pitch() - ${hz}) < 12`;
      const kick = `${SOUND} && meter.pitch() < 150`;
      for (const condition of [near(440), near(659), kick, near(523)]) await until(page, condition);
      await page.click("button");
      await until(page, SILENCE);
    },
  },

  [EXPORT]: {
    does: "saves a file that sounds and ends without a cut",
    async check({ download }) {
      const samples = samplesOf(await download(EXPORT));
      expect(peak(samples)).to.be.within(0.1, 0.99);
      expect(peak(samples.subarray(-200))).to.be.below(0.005);
    },
  },

  "docs/recipes.md: Rendering the same piece in Node": {
    does: "writes the sound that the browser exports",
    async check({ root, download }) {
      const [inNode, inBrowser] = [readFileSync(join(root, "piece.wav")), await download(EXPORT)].map(samplesOf);
      expect(errorDb(inNode, inBrowser)).to.be.below(-90);
    },
  },
};
