import type { AnalysisName } from "../../src/analysis/jobs.js";
import type { DecodedAudio } from "../../src/formats/audio/decode-audio.js";
import type { Task } from "../../src/math/task.js";
import { type TaskControl, runTask, unlessAborted } from "./run-task.js";
import type { FromWorker, Job } from "./worker-messages.js";

const COPY_SAMPLES: number = 2 ** 18;

/** Gives undefined where there are no workers, or where the page's policy forbids this one. */
async function startWorker({ allowsBlobs }: TaskControl): Promise<Worker | undefined> {
  if (typeof Worker === "undefined" || !allowsBlobs) return undefined;
  const { WORKER } = await import("./generated/worker.js");
  const url = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));
  return new Promise<Worker>((resolve, reject) => {
    const worker = new Worker(url);
    worker.onmessage = (): void => resolve(worker);
    worker.onerror = (event): void => reject(event.preventDefault());
  })
    .catch(() => undefined)
    .finally(() => URL.revokeObjectURL(url));
}

/** The worker is given copies, because transferring a buffer would detach the user's own. */
function* copyChannels(channels: Float32Array[]): Task<Float32Array[]> {
  const copies = channels.map(({ length }) => new Float32Array(length));
  for (const [channel, samples] of channels.entries()) {
    for (let start = 0; start < samples.length; start += COPY_SAMPLES, yield 0)
      copies[channel].set(samples.subarray(start, start + COPY_SAMPLES), start);
  }
  return copies;
}

function runIn(worker: Worker, job: Job, onprogress: TaskControl["onprogress"]): Promise<object> {
  return new Promise((resolve, reject) => {
    const lists: Record<string, unknown[]> = {};
    let reached = 0;
    worker.onerror = ({ message }): void => reject(new Error(`The analysis failed: ${message}`));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
      if (data.type === "items") {
        (lists[data.list] ??= []).push(...data.items);
        worker.postMessage("more");
      } else if (data.type === "result") resolve({ ...data.rest, ...lists });
      else if (data.type === "error") reject(data.error);
      else if (data.type === "progress") {
        try {
          onprogress?.((reached = Math.max(reached, data.fraction)));
        } catch (error) {
          reject(error);
        }
      }
    };
    worker.postMessage(
      job,
      job.channels.map(({ buffer }) => buffer as ArrayBuffer),
    );
  });
}

/** Analyses in a worker, or else on the page in slices. Either way, the code is fetched only now. */
export async function runAnalysis(
  name: AnalysisName,
  audio: DecodedAudio,
  given: object,
  control: TaskControl,
): Promise<object> {
  const { signal, onprogress } = control;
  const worker = await startWorker(control);
  if (!worker) {
    const [{ analyzeChannels }, { analysisNamed }] = await Promise.all([
      import("../../src/analysis/analysis.js"),
      import("../../src/analysis/jobs.js"),
    ]);
    return runTask(analyzeChannels(analysisNamed(name, given), audio.channels, audio.sampleRate), control);
  }
  try {
    // No option that the worker reads is an object or a function, so an empty object will do for it to refuse.
    const options = Object.fromEntries(
      Object.entries(given).map(([key, value]) => [key, Object(value) === value ? {} : value]),
    );
    Object.assign(options, { onprogress: undefined, signal: undefined });
    const channels = await runTask(copyChannels(audio.channels), { signal });
    const result = await unlessAborted(
      runIn(worker, { name, options, channels, sampleRate: audio.sampleRate }, onprogress),
      signal,
    );
    onprogress?.(1);
    return result;
  } finally {
    worker.terminate();
  }
}
