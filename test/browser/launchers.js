// Karma's settings for each browser.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { CHROMIUM_FLAGS, FIREFOX_PREFERENCES, findChromium, findFirefox, findWebKit } from "../../scripts/browsers.js";
import { provideSoundServer } from "../../scripts/sound-server.js";

/** WebKitGTK has no headless mode, so its test browser runs on a virtual screen. */
function WebKitLauncher(baseLauncherDecorator) {
  baseLauncherDecorator(this);
  this.name = "WebKit";
  this.on("start", (url) => {
    const child = spawn("xvfb-run", ["-a", findWebKit(), "--autoplay-policy=allow", url], {
      detached: true,
      stdio: "ignore",
    });
    const exited = once(child, "exit");
    this.on("kill", (done) => {
      if (child.exitCode === null) process.kill(-child.pid);
      exited.then(() => done());
    });
  });
}

export async function browserSettings(browser) {
  if (browser === "Chromium") process.env.CHROME_BIN = await findChromium();
  else if (browser === "Firefox" && findFirefox()) process.env.FIREFOX_BIN = findFirefox();
  else if (browser === "Firefox")
    throw new Error("No Firefox found. Install it (Debian: `apt-get install firefox-esr`), or set FIREFOX_BIN.");
  else if (!findWebKit())
    throw new Error(
      "No WebKit found. Install it (Debian: `apt-get install webkit2gtk-driver xvfb xauth`), or set WEBKIT_BIN.",
    );
  if (browser === "Firefox") await provideSoundServer();
  return {
    browsers: [browser],
    plugins: [
      "karma-mocha",
      "karma-chrome-launcher",
      "karma-firefox-launcher",
      { "launcher:WebKit": ["type", WebKitLauncher] },
    ],
    customLaunchers: {
      Chromium: { base: "ChromeHeadless", flags: [...CHROMIUM_FLAGS, "--remote-debugging-port=0"] },
      Firefox: { base: "FirefoxHeadless", prefs: FIREFOX_PREFERENCES },
    },
  };
}
