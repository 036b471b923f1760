// The script of the analysis worker. The build bundles it to a string.
import { analyzeChannels } from "../../src/analysis/analysis.js";
import { analysisNamed } from "../../src/analysis/jobs.js";
import { finish } from "../../src/math/task.js";
import type { FromWorker, Job } from "./worker-messages.js";

const ITEMS_PER_MESSAGE: number = 250;
const REPORT_MS: number = 16;

const reply = (message: FromWorker): void => postMessage(message);

function run({ name, options, channels, sampleRate }: Job): void {
  let reported = 0;
  const result = finish(analyzeChannels(analysisNamed(name, options), channels, sampleRate), (fraction) => {
    if (fraction === 1 || performance.now() - reported < REPORT_MS) return;
    reported = performance.now();
    reply({ type: "progress", fraction });
  });
  for (const [list, items] of Object.entries(result)) {
    while (Array.isArray(items) && items.length > 0)
      reply({ type: "items", list, items: items.splice(0, ITEMS_PER_MESSAGE) });
  }
  reply({ type: "result", rest: result });
}

onmessage = ({ data }: MessageEvent<Job>): void => {
  try {
    run(data);
  } catch (error) {
    reply({ type: "error", error });
  }
};
reply({ type: "ready" });
