import type { AnalysisName } from "../../src/analysis/jobs.js";

export interface Job {
  name: AnalysisName;
  options: object;
  channels: Float32Array[];
  sampleRate: number;
}

/** After the job, each message asks for the next part of the result. */
export type ToWorker = Job | "more";

export type FromWorker =
  /** Its script was allowed to run. */
  | { type: "ready" }
  | { type: "progress"; fraction: number }
  /** A long list of the result comes in parts, since the page unpacks each message in one go. */
  | { type: "items"; list: string; items: unknown[] }
  | { type: "result"; rest: object }
  | { type: "error"; error: unknown };
