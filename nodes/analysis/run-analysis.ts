import type { AnalysisName } from "../../src/analysis/jobs.js";
import type { DecodedAudio } from "../../src/formats/audio/decode-audio.js";
import { copyChannels } from "../../src/math/copy.js";
import { type TaskControl, runTask, unlessAborted } from "./run-task.js";
import type { FromWorker, Job } from "./worker-messages.js";

/** A worker that has finished waits this long for another job, since its code is compiled and fast by then. */
const IDLE_MS: number = 1000;

let idle: { worker: Worker; timer: ReturnType<typeof setTimeout> } | undefined;

function keepWorker(worker: Worker): void {
  takeIdleWorker()?.terminate();
  worker.onmessage = worker.onerror = null;
  idle = { worker, timer: setTimeout(() => takeIdleWorker()?.terminate(), IDLE_MS) };
}

function takeIdleWorker(): Worker | undefined {
  const worker = idle?.worker;
  clearTimeout(idle?.timer);
  idle = undefined;
  return worker;
}

/** Gives undefined where there are no workers, or where the page's policy forbids this one. */
async function startWorker({ allowsBlobs }: TaskControl): Promise<Worker | undefined> {
  if (typeof Worker === "undefined" || !allowsBlobs) return undefined;
  if (idle) return takeIdleWorker();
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
    // The worker is given copies, because transferring a buffer would detach the user's own.
    const channels = await runTask(copyChannels(audio.channels), { signal });
    const result = await unlessAborted(
      runIn(worker, { name, options, channels, sampleRate: audio.sampleRate }, onprogress),
      signal,
    );
    onprogress?.(1);
    keepWorker(worker);
    return result;
  } catch (error) {
    worker.terminate();
    throw error;
  }
}
