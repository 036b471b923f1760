// Opens the built site in a browser that, like a visitor's, keeps sound off until a click.
import { readFileSync } from "node:fs";
import { expect } from "chai";
import { launch, open, serve } from "../support/pages.js";

export const PAGES = [
  ...["", "walk", "mixer", "physics", "sound", "drums", "song", "recipes"],
  ...["fire", "wind", "rain", "waves", "stream", "thunder", "birds", "insects", "frogs", "custom"],
  ...["impacts", "contact", "footsteps", "resonator"],
  ...["noise", "partials", "choir"],
  ...["stretch", "sampler", "endless"],
  ...["filter", "vocoder"],
  "why",
];

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };

/** Gives a 660 Hz tone, struck once a second. */
const FAKE_MICROPHONE = `navigator.mediaDevices.getUserMedia = async () => {
  const context = new AudioContext();
  const tone = new OscillatorNode(context, { frequency: 660 });
  const level = new GainNode(context, { gain: 0 });
  for (let time = 0.4; time < 30; time++) level.gain.setValueAtTime(0.5, time).setTargetAtTime(0, time, 0.15);
  tone.start();
  return (globalThis.stream = tone.connect(level).connect(context.createMediaStreamDestination()).stream);
}; 0`;

/** Runs in the page, and taps the speakers. `strongest` gives the tallest peak between two frequencies. */
const SPEAKERS = `{
  const connect = AudioNode.prototype.connect;
  AudioNode.prototype.connect = function (destination, ...rest) {
    if (destination instanceof AudioDestinationNode && this.context instanceof AudioContext) {
      if (globalThis.speakers?.context !== this.context)
        globalThis.speakers = new AnalyserNode(this.context, { fftSize: 16384, smoothingTimeConstant: 0 });
      connect.call(this, speakers);
    }
    return connect.call(this, destination, ...rest);
  };
  globalThis.strongest = (lowHz, highHz) => {
    if (!globalThis.speakers) return { db: -Infinity };
    const levels = new Float32Array(speakers.frequencyBinCount);
    speakers.getFloatFrequencyData(levels);
    const binHz = speakers.context.sampleRate / speakers.fftSize;
    const first = Math.round(lowHz / binHz);
    const part = levels.subarray(first, Math.round(highHz / binHz));
    const db = Math.max(...part);
    return { db, hz: (first + part.indexOf(db)) * binHz };
  };
}`;

/** The two sides of a 16-bit stereo WAV file, and its sample rate. */
export function readWav(bytes) {
  const [left, right] = [44, 46].map((first) =>
    Float32Array.from({ length: (bytes.length - 44) / 4 }, (_, i) => bytes.readInt16LE(first + 4 * i) / 32768),
  );
  return { left, right, sampleRate: bytes.readUInt32LE(24) };
}

export const rmsDb = (samples) => 10 * Math.log10(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

function actions(page) {
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  return {
    press,
    /** Changes page without a reload. */
    follow: (hash) =>
      page.evaluate(
        (to) => new Promise((resolve) => ((window.onhashchange = resolve), (location.hash = to))).then(Boolean),
        `#/${hash}`,
      ),
    code: () => page.locator("code").textContent(),
    /** Waits until the tallest peak within five semitones of `hz` is within 70 cents of it. */
    hearsPitch: (hz) =>
      page.waitForFunction(
        (hz) => {
          const peak = globalThis.strongest(0.75 * hz, 1.33 * hz);
          return peak.db > -120 && Math.abs(1200 * Math.log2(peak.hz / hz)) < 70;
        },
        hz,
        { polling: 50 },
      ),
    /** Waits on the audio clock, which on a busy machine is slower than the wall's. */
    async playsFor(seconds) {
      const end = seconds + (await page.evaluate("speakers.context.currentTime"));
      await page.waitForFunction(`speakers.context.currentTime > ${end}`, null, { polling: 50 });
    },
    /** Plugs in a MIDI keyboard, and gives the function that sends its messages. */
    async fakeMidi() {
      await page.evaluate(`globalThis.port = new EventTarget();
        globalThis.midi = Object.assign(new EventTarget(), { inputs: new Map([[0, port]]) });
        navigator.requestMIDIAccess = async () => midi; 0`);
      await press("Use a MIDI keyboard");
      return (...bytes) =>
        page.evaluate(`port.dispatchEvent(Object.assign(new Event("midimessage"), { data: [${bytes}] }))`);
    },
    fakeMicrophone: () => page.evaluate(FAKE_MICROPHONE),
    saved: async (name) =>
      readFileSync(await (await Promise.all([page.waitForEvent("download"), press(name)]))[0].path()),
    fallsSilent: () =>
      page.waitForFunction(
        "(globalThis.quiet = loudest < 1e-4 ? (globalThis.quiet ?? 0) + 1 : 0, loudest = 0, quiet > 2 && !(quiet = 0))",
        null,
        { polling: 100 },
      ),
    /** A finger moves from the middle of an element by so many pixels. */
    async swipe(locator, right, down) {
      await locator.scrollIntoViewIfNeeded();
      const { x, y, width, height } = await locator.boundingBox();
      const session = await page.context().newCDPSession(page);
      for (let step = 0; step <= 8; step++) {
        const point = { x: x + width / 2 + (right * step) / 8, y: y + height / 2 + (down * step) / 8 };
        await session.send("Input.dispatchTouchEvent", {
          type: step ? "touchMove" : "touchStart",
          touchPoints: [point],
        });
      }
      // A finger that lifts while it moves would fling the page.
      await page.waitForTimeout(200);
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    },
  };
}

/** Call it in a `describe`. A test fails if a page that it opened logs an error or a warning. */
export function playground() {
  let browser, server;
  const visits = [];
  // From the repository's root, so that the site is in a subfolder.
  before(async () => ([browser, server] = [await launch({ needsClick: true }), await serve(".")]));
  after(() => Promise.all([browser?.close(), server?.close()]));
  afterEach(async () => {
    const ended = visits.splice(0);
    for (const { page } of ended) await page.close();
    expect(ended.flatMap(({ problems }) => problems)).to.eql([]);
  });

  async function newPage(options) {
    const page = await browser.newPage(options);
    await page.addInitScript(SPEAKERS);
    return page;
  }

  async function visit(path, options = undefined) {
    const opened = await open({ newPage }, `${server.url}/${path}`, options);
    visits.push(opened);
    return { ...opened, ...actions(opened.page) };
  }
  return { visit, go: (hash, options = undefined) => visit(`site/#/${hash}`, options) };
}
