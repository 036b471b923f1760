// The script-tag build on a page that is opened from the disk.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { launch, open } from "../support/pages.js";
import { project } from "./project.js";

const NATIVE = "Tone.setContext(new AudioContext());";
const OUTCOME = "new ToneSpectral.FireTexture({ onerror() {} }).ready.then(() => 'loaded', (error) => error.message)";

describe("a file:// page", () => {
  let browser, file;

  before(async () => {
    const { root } = project();
    file = pathToFileURL(join(root, "scripts.html")).href;
    browser = await launch();
  });
  after(() => browser?.close());
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));

  it("plays on a native context, and loads every family", async () => {
    const { page, problems, hears } = await open(browser, file);
    await page.evaluate(`${NATIVE}
      Promise.all(Object.values(ToneSpectral)
        .filter((Node) => Node.prototype instanceof Tone.ToneAudioNode)
        .map((Node) => new Node().ready))`);
    await page.evaluate("void new ToneSpectral.FireTexture().toDestination().start()");
    await hears();
    expect(problems).to.eql([]);
  });

  it("says to serve the page on Tone's default context, where the other remedy then works", async () => {
    const { page } = await open(browser, file);
    const message = await page.evaluate(OUTCOME);
    expect(message)
      .to.match(/opened from a file\. Serve it/)
      .and.not.match(/security policy/);
    expect(await page.evaluate(`${/call (.*)\.$/.exec(message)[1]}; ${OUTCOME}`)).to.equal("loaded");
  });

  it("says to serve a page that names a worklet beside it", async () => {
    const { page } = await open(browser, file);
    const configure = 'ToneSpectral.configure({ workletUrl: "node_modules/tone-spectral/dist/worklet.js" });';
    expect(await page.evaluate(configure + OUTCOME)).to.match(/Serve it from localhost or over https\.$/);
  });
});
