// Firefox runs a live context only when it has a sound server to play to.
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findPulseAudio } from "./browsers.js";

const START_SECONDS = 20;

function hasSoundServer() {
  if (process.platform !== "linux" || process.env.PULSE_SERVER) return true;
  return [process.env.XDG_RUNTIME_DIR, "/run"].some((folder) => folder && existsSync(join(folder, "pulse/native")));
}

/** Where there is no sound server, gives this process's children a silent one of their own, until this process exits. */
export async function provideSoundServer() {
  const program = findPulseAudio();
  if (hasSoundServer() || !program) return;
  const folder = mkdtempSync(join(tmpdir(), "tone-spectral-pulse-"));
  const socket = join(folder, "socket");
  const server = spawn(
    program,
    [
      ..."-n --daemonize=no --exit-idle-time=-1 --realtime=no --high-priority=no".split(" "),
      // With rewinds, the sink sleeps for up to two seconds before it takes a new stream.
      "--load=module-null-sink norewinds=1",
      `--load=module-native-protocol-unix auth-anonymous=1 socket="${socket}"`,
    ],
    {
      // Keeps it out of the user's settings, and off the desktop's bus.
      env: { HOME: folder, XDG_RUNTIME_DIR: folder, DBUS_SESSION_BUS_ADDRESS: "disabled:" },
      stdio: ["ignore", "ignore", "pipe"],
    },
  );
  let log = "";
  server.stderr.on("data", (text) => (log += text)).unref();
  server.on("error", (error) => (log += error.message)).unref();
  process.on("exit", () => {
    // An exit handler cannot wait for a clean stop, which could write to the folder after it is removed.
    server.kill("SIGKILL");
    rmSync(folder, { recursive: true, force: true });
  });
  for (const end = Date.now() + 1000 * START_SECONDS; !existsSync(socket); await sleep(20)) {
    if (server.exitCode !== null || Date.now() > end) throw new Error(`PulseAudio did not start.\n${log}`);
  }
  process.env.PULSE_SERVER = `unix:${socket}`;
}
