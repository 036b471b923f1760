// A worker that stands in for the audio thread: it plays, takes a model from a port, and answers with its longest block.
import { parentPort, receiveMessageOnPort } from "node:worker_threads";
import { startedPlayer, startedTexture } from "../../test/support/recorded.js";
import { blockOf } from "./timing.js";

const renderers = {};

parentPort.on("message", ({ name, port, playing }) => {
  const start = name === "SpectralPlayer" ? startedPlayer : startedTexture;
  const renderer = (renderers[name] ??= start(playing, { settings: { loop: true } }));
  const block = blockOf(renderer);
  for (let i = 0; i < 5000; i++) block();
  let longest = 0;
  for (let i = 0; i < 50; i++) {
    const before = performance.now();
    if (i === 0) renderer.send(receiveMessageOnPort(port).message);
    block();
    longest = Math.max(longest, performance.now() - before);
  }
  parentPort.postMessage(1000 * longest);
});
