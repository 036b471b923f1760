import { analyze, encodeSdif, encodeWav, loadModel, saveModel } from "tone-spectral";
import { music } from "../support/music.js";

/** How long `work` takes, and the longest that a timer waits meanwhile. */
async function watch(work) {
  const start = performance.now();
  let [last, longestMillis] = [start, 0];
  const note = () => {
    longestMillis = Math.max(longestMillis, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(note, 1);
  await work();
  note();
  clearInterval(timer);
  return { longestMillis, millis: last - start };
}

export default async function (seconds) {
  const wav = new Blob([encodeWav(music(seconds))]);
  const model = await analyze(wav);
  const [saved, sdif] = [new Blob([await saveModel(model)]), new Blob([encodeSdif(model)])];
  const works = {
    analyze: () => analyze(wav),
    "analyze with no worker": async () => {
      const { Worker } = self;
      self.Worker = undefined;
      await analyze(wav).finally(() => (self.Worker = Worker));
    },
    saveModel: () => saveModel(model),
    "loadModel of a saved model": () => loadModel(saved),
    "loadModel of SDIF": () => loadModel(sdif),
  };
  const results = {};
  for (let turn = 0; turn < 3; turn++)
    for (const [name, work] of Object.entries(works)) (results[name] ??= []).push(await watch(work));
  return results;
}
