// The README, followed word for word in an empty folder, and the links of the manual.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { expect } from "chai";
import { chromium } from "playwright-core";
import { CHROMIUM_FLAGS, findChromium } from "../../scripts/browsers.js";
import { open } from "../support/pages.js";
import { findExamples, moduleName } from "./find-examples.js";
import { emptyProject, run } from "./project.js";

const blocks = (language) =>
  [...readFileSync("README.md", "utf8").matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)\n\`\`\``, "gm"))].map(
    ([, code]) => code,
  );

/** Runs the commands, of which the last is a server, and plays the example in the page that it serves. */
async function follow(commands) {
  // `git clone` and npm see what is committed, not the working tree.
  const script = (lines) => ["-ec", `REPO='${pathToFileURL(".")}'\n${lines.join("\n")}`];
  const root = join(emptyProject(), "app");
  mkdirSync(root);
  run("sh", script(commands.slice(0, -1)), root);
  writeFileSync(join(root, "main.js"), blocks("js")[0]);
  // The browser asks for an icon, and would log its absence as an error.
  writeFileSync(join(root, "favicon.ico"), "");

  const args = CHROMIUM_FLAGS.filter((flag) => !flag.startsWith("--autoplay-policy"));
  const browser = await chromium.launch({
    executablePath: await findChromium(),
    args: [...args, "--autoplay-policy=document-user-activation-required"],
  });
  const server = spawn("sh", script(commands.slice(-1)), { cwd: root, detached: true });
  try {
    const url = await new Promise((resolve, reject) => {
      let printed = "";
      for (const stream of [server.stdout, server.stderr]) {
        stream.on("data", (text) => {
          const address = stripVTControlCharacters((printed += text)).match(/http:\/\/localhost:\d+\//);
          if (address) resolve(address[0]);
        });
      }
      once(server, "exit").then(() => reject(new Error(`The server ended:\n${printed}`)));
    });
    const { page, problems, hears } = await open(browser, url);
    await page.waitForTimeout(1000);
    // Playwright's own `evaluate` would count as the user's gesture.
    const session = await page.context().newCDPSession(page);
    expect((await session.send("Runtime.evaluate", { expression: "loudest" })).result.value).to.equal(0);
    const notices = /not allowed to start|AudioContext is "suspended"/;
    expect(problems.splice(0).filter((problem) => !notices.test(problem))).to.eql([]);
    await page.click("button");
    await hears();
    expect(problems).to.eql([]);
  } finally {
    if (server.exitCode === null) process.kill(-server.pid);
    await browser.close();
  }
}

// These fetch Tone, Vite and the build tools, so only .ci/run asks for them.
(process.env.TEST_GIT_INSTALL ? describe : describe.skip)("the README in an empty folder", function () {
  this.timeout(900000);
  const [fromGit, fromPack] = blocks("sh").map((code) => code.split("\n"));

  it("sounds at a click when installed from a git URL", () => follow(fromGit));
  it("sounds at a click when installed from npm pack", () => follow(fromGit.toSpliced(1, 1, ...fromPack)));
});

describe("the manual", () => {
  const pages = readdirSync("docs")
    .filter((file) => file.endsWith(".md"))
    .map((file) => join("docs", file));
  const prose = (path) => readFileSync(path, "utf8").replace(/^```[^]*?^```/gm, "");
  const anchors = (path) =>
    prose(path)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const links = (page) =>
    [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
      page,
      path: file ? join(dirname(page), file) : page,
      anchor,
    }));

  it("has no link to a missing file or heading", () => {
    const all = ["README.md", ...pages].flatMap(links);
    expect(all.length).to.be.above(100);
    const isBroken = ({ path, anchor }) => !existsSync(path) || (anchor && !anchors(path).includes(anchor));
    expect(all.filter(isBroken)).to.eql([]);
  });

  it("mentions Tone.start() in every example that plays through the speakers", () => {
    const audible = findExamples().blocks.filter(
      (example) => /toDestination|\.destination/.test(example.code) && !moduleName(example),
    );
    expect(audible.length).to.be.above(40);
    expect(audible.filter(({ code }) => !code.includes("Tone.start()")).map(({ place }) => place)).to.eql([]);
  });

  it("lists every page in the README", () =>
    expect(links("README.md").map(({ path }) => path)).to.include.members(pages));
});
