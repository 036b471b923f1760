// Opens the built site in a browser that, like a visitor's, keeps sound off until a click.
import { readFileSync } from "node:fs";
import { expect } from "chai";
import { launch, open, serve } from "../support/pages.js";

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

  async function visit(path, options = undefined) {
    const opened = await open(browser, `${server.url}/${path}`, options);
    visits.push(opened);
    return { ...opened, ...actions(opened.page) };
  }
  return { visit, go: (hash, options = undefined) => visit(`site/#/${hash}`, options) };
}
