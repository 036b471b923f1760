// The script of the analysis worker. The build bundles it to a string.
import { analyzeChannels } from "../../src/analysis/analysis.js";
import { analysisNamed } from "../../src/analysis/jobs.js";
import { finish } from "../../src/math/task.js";
import type { SoundModel } from "../../src/model/sound-model.js";
import type { FromWorker, Job, ToWorker } from "./worker-messages.js";

const ITEMS_PER_MESSAGE: number = 500;
const REPORT_MS: number = 16;

/** A model's recording is moved and not copied, which would keep the page waiting. */
function reply(message: FromWorker): void {
  const { channels = [] } = (message.type === "result" && (message.rest as Partial<SoundModel>).recording) || {};
  postMessage(message, { transfer: [...new Set(channels.map(({ buffer }) => buffer))] });
}

function* run({ name, options, channels, sampleRate }: Job): Generator<FromWorker, void> {
  let reported = 0;
  const result = finish(analyzeChannels(analysisNamed(name, options), channels, sampleRate), (fraction) => {
    if (fraction === 1 || performance.now() - reported < REPORT_MS) return;
    reported = performance.now();
    reply({ type: "progress", fraction });
  });
  // Sent all at once, the parts would keep the page's other messages waiting.
  for (const [list, items] of Object.entries(result)) {
    while (Array.isArray(items) && items.length > 0)
      yield { type: "items", list, items: items.splice(0, ITEMS_PER_MESSAGE) };
  }
  yield { type: "result", rest: result };
}

let parts: Generator<FromWorker, void>;

onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  try {
    if (data !== "more") parts = run(data);
    reply(parts.next().value!);
  } catch (error) {
    reply({ type: "error", error });
  }
};
reply({ type: "ready" });
