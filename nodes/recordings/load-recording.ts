// Loads, analyses and packs the sampler's recordings. All samplers on a page share the work and its results.
import { fingerprint } from "../../src/math/fingerprint.js";
import type { Task } from "../../src/math/task.js";
import type { SoundModel, SoundModelLike } from "../../src/model/sound-model.js";
import { MAX_SAMPLE_SECONDS } from "../../src/recordings/sample-packing/find-onset.js";
import { samplePacking } from "../../src/recordings/sample-packing/pack-sample.js";
import { keptWaveform, waveformPacking } from "../../src/recordings/sample-packing/pack-waveform.js";
import type { PackedSample } from "../../src/recordings/sample-packing/packed-sample.js";
import type { Waveform } from "../../src/recordings/sample-packing/waveform.js";
import { withBaseUrl } from "../analysis/fetch-file.js";
import { type AudioSource, type Loaded, isSource, loadSource } from "../analysis/load-source.js";
import { importOnDemand, readModelFile } from "../analysis/model-files.js";
import { checkTaskControl, runTask, throwIfAborted, unlessAborted } from "../analysis/run-task.js";
import type { SampleSource } from "./sample-sources.js";
import { SharedWork } from "./shared-work.js";

/** What a source holds: a waveform, a model or both. `id` is the same for the same contents. */
export interface Recording {
  id: string;
  waveform: Waveform | null;
  model?: SoundModelLike;
  /** The note that its file says it is. */
  rootHz?: number;
}

/** The analysis is given this much silence before the note, so that it finds the attack. */
const LEAD_SECONDS: number = 0.05;

/** A file may change on its server, so it is fetched anew once no sampler has it. */
const byAddress: SharedWork<Recording> = /* @__PURE__ */ new SharedWork(false);
const byContents: SharedWork<Recording> = /* @__PURE__ */ new SharedWork(true);
const analyses: SharedWork<SoundModel> = /* @__PURE__ */ new SharedWork(true);
const packings: SharedWork<PackedSample> = /* @__PURE__ */ new SharedWork(true);

/** Returns a function that runs its jobs one after another, so that the first is done as soon as it can be. */
function createQueue(): <Result>(signal: AbortSignal, job: () => Promise<Result>) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (signal, job) => {
    const result = last.then(() => (throwIfAborted(signal), job()));
    last = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  };
}

const inTurnOnPage: ReturnType<typeof createQueue> = /* @__PURE__ */ createQueue();
const inTurnToAnalyse: ReturnType<typeof createQueue> = /* @__PURE__ */ createQueue();

async function openModel(id: string, model: SoundModelLike, signal: AbortSignal): Promise<Recording> {
  return { id, waveform: await runTask(keptWaveform(model), { signal }), model };
}

async function open(loaded: Loaded, signal: AbortSignal): Promise<Recording> {
  const id = await runTask(fingerprint("bytes" in loaded ? loaded.bytes : loaded), { signal });
  return byContents.get(id, signal, async (own) => {
    const model = "bytes" in loaded && (await readModelFile(loaded, { signal: own }));
    if (model) return openModel(id, model, own);
    const audio = await (await importOnDemand()).decodeLoaded(loaded, own);
    return {
      id,
      waveform: await runTask(waveformPacking(audio, "bytes" in loaded), { signal: own }),
      rootHz: audio.rootHz,
    };
  });
}

/** The result is kept for others until `signal` aborts. */
export async function loadRecording(source: SampleSource, signal: AbortSignal): Promise<Recording> {
  if (!isSource(source)) {
    const id = await runTask(fingerprint(source), { signal });
    return byContents.get(id, signal, (own) => openModel(id, source, own));
  }
  const load = async (own: AbortSignal): Promise<Recording> =>
    open(await unlessAborted(loadSource(source as AudioSource, own), own), own);
  if (typeof source !== "string") return load(signal);
  // A relative address names another file once the page has moved.
  const address = withBaseUrl(source);
  const base = /^([a-z][\w+.-]*:|\/)/i.test(address) ? "" : globalThis.document?.baseURI.replace(/[?#].*/, "");
  return byAddress.get(`${base} ${address}`, signal, load);
}

function* padForAnalysis({ channels, sampleRate }: Waveform): Task<Float32Array[]> {
  const padded: Float32Array[] = [];
  const lead = Math.round(LEAD_SECONDS * sampleRate);
  for (const samples of channels) {
    // A little more than is used shows the packing that the recording was cut short.
    const used = samples.subarray(0, Math.round((MAX_SAMPLE_SECONDS + 0.1) * sampleRate));
    padded.push(new Float32Array(lead + used.length));
    padded[padded.length - 1].set(used, lead);
    yield 0;
  }
  return padded;
}

/** The recording's model, for which a waveform is analysed. */
export async function modelOf({ id, waveform, model }: Recording, signal: AbortSignal): Promise<SoundModelLike> {
  if (model || !waveform) return model as SoundModelLike;
  return analyses.get(id, signal, (own) =>
    inTurnToAnalyse(own, async () => {
      const control = checkTaskControl({ signal: own });
      const audio = { channels: await runTask(padForAnalysis(waveform), control), sampleRate: waveform.sampleRate };
      const { analyzeLoaded } = await importOnDemand();
      return (await analyzeLoaded("model", audio, { recording: false }, control)) as SoundModel;
    }),
  );
}

/** The result is shared, so it must be copied for the audio thread. */
export function packRecording(
  recording: Recording,
  keyHz: number | undefined,
  signal: AbortSignal,
): Promise<PackedSample> {
  const { id, waveform } = recording;
  return packings.get(`${id} ${keyHz}`, signal, async (own) => {
    const model = await modelOf(recording, own);
    const { lead = 0, sampleRate = 1 } = waveform ?? {};
    const start = recording.model ? lead : Math.round(LEAD_SECONDS * sampleRate) / sampleRate;
    const task = samplePacking(model, keyHz, waveform ? { waveform, start } : undefined);
    return inTurnOnPage(own, () => runTask(task, { signal: own }));
  });
}
