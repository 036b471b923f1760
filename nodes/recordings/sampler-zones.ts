import { keyOf } from "../../src/engine/voice-allocation.js";
import { describe } from "../../src/math/checks.js";
import { copyInSteps } from "../../src/math/copy.js";
import type { SamplerEvent, SamplerZone } from "../../src/recordings/protocol.js";
import type { PackedSample } from "../../src/recordings/sample-packing/packed-sample.js";
import { TUNING_TOLERANCE } from "../../src/recordings/sample-packing/waveform-pitch.js";
import { zoneOf } from "../../src/recordings/sample-packing/zones.js";
import { isPlayable, keyDistance } from "../../src/recordings/sampler-voice/keymap.js";
import { isSource } from "../analysis/load-source.js";
import { runTask } from "../analysis/run-task.js";
import type { ProcessorLink } from "../host/processor/processor-link.js";
import { type Recording, loadRecording, modelOf, packRecording } from "./load-recording.js";
import { ModelLoads } from "./model-loads.js";
import type { SampleRequest } from "./sample-sources.js";

export interface ZonesListener {
  /** Recordings have arrived. `couldPlay` tells whether a pitch had one before. */
  arrived(couldPlay: (hz: number) => boolean): void;
  progress(share: number): void;
}

/** One recording of a sampler, from the call that gave it until it is replaced. */
interface Entry extends SampleRequest {
  readonly id: number;
  /** The call that gave it. */
  readonly batch: number;
  /** Aborts when it is dropped, which ends its loading and its hold on what samplers share. */
  readonly life: AbortController;
  recording?: Recording;
  /** Once it has been sent: its key, and the time from which it plays. */
  key?: number;
  sentFor?: number;
  isSteady?: boolean;
  hasModel?: boolean;
  modelling?: Promise<void>;
}

type Loading = Pick<Entry, "source" | "life">;

interface Arrival {
  entry: Entry;
  zone: SamplerZone;
  transfer: ArrayBuffer[];
}

const isSteady = ({ steadyFrom, steadyTo }: PackedSample): boolean => steadyTo > steadyFrom;

/** Many programs write middle C as the root of any file, so that root is believed only if the pitch agrees. */
function believedRoot(rootHz: number | undefined, pitchHz: number | undefined): number | undefined {
  if (rootHz === undefined || pitchHz === undefined || keyOf(rootHz) !== -9) return rootHz;
  const octaves = Math.log2(pitchHz / rootHz);
  return Math.abs(octaves - Math.round(octaves)) < TUNING_TOLERANCE ? rootHz : undefined;
}

/** Loads a sampler's recordings together, and sends each to the engine as soon as it can be played. */
export class SamplerZones {
  private entries: Entry[] = [];
  private target: AbortController | undefined;
  private readonly loads: ModelLoads;
  /** The analyses that are begun after loading. They leave `loaded` as it is. */
  private readonly lateLoads: ModelLoads;
  private wantsModels: boolean = false;
  /** Whether the engine has had no recordings since the present loads began. Only then do notes wait for nearer ones. */
  private isFirstLoad: boolean = true;
  /** The keys that the engine was last told to wait for. */
  private sentAwaited: number[] = [];
  private lastId: number = 0;
  /** For each file of the present loads, the share of its work that is done. */
  private readonly shares: Map<Loading, number> = new Map();
  private reached: number = 0;

  constructor(
    private readonly link: ProcessorLink<SamplerEvent>,
    private readonly listener: ZonesListener,
  ) {
    this.loads = new ModelLoads(link);
    this.lateLoads = new ModelLoads(link);
  }

  /** Whether it has recordings, or some are on their way. */
  get hasAny(): boolean {
    return this.entries.length > 0;
  }

  /** A model counts from the call that gave it, even while it is being packed. */
  get isLoaded(): boolean {
    const isAwaited = ([{ source, life }, share]: [Loading, number]): boolean =>
      share < 1 && isSource(source) && !life.signal.aborted;
    const isHere = ({ key, source }: Entry): boolean =>
      key !== undefined || !(isSource(source) || this.link.closed.aborted);
    return this.entries.some(isHere) && ![...this.shares].some(isAwaited);
  }

  /** Whether the recording nearest to a pitch can be held. It is taken to, until it has loaded. */
  isSteadyAt(hz: number): boolean {
    const distance = ({ key = Infinity }: Entry): number => keyDistance(key, keyOf(hz));
    const nearest = this.entries.reduce(
      (best, entry) => (distance(entry) <= distance(best) ? entry : best),
      this.entries[0],
    );
    return nearest?.isSteady ?? true;
  }

  /** A struck note is not analysed until this is called, for a signal that only its model can follow. */
  requireModels(): void {
    if (this.wantsModels) return;
    this.wantsModels = true;
    for (const entry of this.entries) {
      if (entry.key === undefined || entry.hasModel) continue;
      this.lateLoads.start(entry, () => this.sendModel(entry), Boolean).catch((error) => this.link.report(error));
    }
  }

  /**
   * Gives recordings that replace all the others, or those at their own key. The old ones play until all the new ones
   * have come, and stay if none does. Resolves to whether they were used, and none failed.
   */
  load(requests: SampleRequest[], replacesAll: boolean): Promise<boolean> {
    const batch = this.lastId + 1;
    const given = requests.map((request): Entry => ({
      ...request,
      id: ++this.lastId,
      batch,
      life: new AbortController(),
    }));
    const isReplaced = (entry: Entry): boolean =>
      entry.batch < batch && (replacesAll || entry.keyHz === requests[0].keyHz);
    this.drop(this.entries.filter((entry) => isReplaced(entry) && entry.key === undefined));
    if (!this.loads.isBusy) this.isFirstLoad = !this.hasAny;
    const isAtOnce = !this.entries.some(isReplaced);
    this.entries.push(...given);
    const time = this.link.soonest;
    const swap = (arrivals: Arrival[], at: number): void => this.send(arrivals, this.entries.filter(isReplaced), at);
    const packed = given.flatMap((entry) => (entry.packed ? [this.arrivalOf(entry, entry.packed)] : []));
    if (packed.length === given.length) {
      swap(packed, time);
      return Promise.resolve().then(() => (this.finishShares(true), true));
    }

    // Offline, a file arrives after Tone's clock has run, and serves the whole render. A model keeps the time of its call.
    const timeFor = (): number => (given.some(({ source }) => isSource(source)) ? this.link.renderedTime : time);
    const held: Arrival[] = [];
    const failures: Error[] = [];
    const loadOne = async (entry: Entry): Promise<void> => {
      try {
        const arrival = await this.prepare(entry);
        if (isAtOnce) this.send([arrival], [], timeFor());
        else held.push(arrival);
      } catch (error) {
        if (entry.life.signal.aborted) return;
        failures.push(error as Error);
        this.drop([entry]);
        this.send([], [], this.link.renderedTime);
        return this.link.report(error as Error);
      }
      if (isAtOnce) await this.complete(entry);
    };
    const loadAll = async (): Promise<boolean> => {
      await Promise.all(given.map(loadOne));
      const kept = held.filter(({ entry }) => !entry.life.signal.aborted);
      if (kept.length > 0) swap(kept, timeFor());
      await Promise.all(kept.map(({ entry }) => this.complete(entry)));
      if (failures.length > 0) throw failures[failures.length - 1];
      return given.some(({ life }) => !life.signal.aborted);
    };
    return this.run(batch, given, loadAll);
  }

  /** Resolves to whether it was used. */
  loadMorphTarget(request: SampleRequest | undefined): Promise<boolean> {
    this.loads.stop("morphTarget");
    this.target?.abort();
    const life = (this.target = new AbortController());
    const send = (morphTarget: PackedSample | null, time: number, transfer: ArrayBuffer[] = []): void =>
      this.link.send({ type: "morphTarget", morphTarget }, time, { transfer });
    const time = this.link.soonest;
    if (request) this.requireModels();
    if (!request || request.packed) {
      send(request?.packed ?? null, time);
      return Promise.resolve(true);
    }
    const { signal } = life;
    return this.run("morphTarget", [{ source: request.source, life }], async () => {
      const recording = await loadRecording(request.source, signal);
      const { copy, buffers } = await runTask(copyInSteps(await packRecording(recording, undefined, signal)), {
        signal,
      });
      send(copy, isSource(request.source) ? this.link.renderedTime : time, buffers);
      return true;
    });
  }

  dispose(): void {
    this.loads.stopAll();
    this.lateLoads.stopAll();
    this.target?.abort();
    this.drop(this.entries);
  }

  /** Has `ready`, `Tone.loaded()` and an offline render wait for some files, and reports a failure. */
  private run(slot: unknown, files: Loading[], load: () => Promise<boolean>): Promise<boolean> {
    for (const file of files) this.shares.set(file, 0);
    const start = (signal: AbortSignal): Promise<boolean> => {
      signal.addEventListener("abort", () => files.forEach(({ life }) => life.abort(signal.reason)));
      return load();
    };
    // It resolves as the load is used, so that `onload` comes before `Tone.loaded()` resolves.
    return new Promise((resolve) => {
      const end = (isUsed: boolean): void => {
        for (const file of files) this.shares.set(file, 1);
        this.finishShares(files.some(({ life }) => !life.signal.aborted));
        resolve(isUsed);
      };
      void this.loads
        .start(slot, start, end)
        .catch((error) => this.link.report(error))
        .then((hasEnded) => hasEnded || end(false));
    });
  }

  /** Loads as much as is needed to place a recording on the keyboard and play it. */
  private async prepare(entry: Entry): Promise<Arrival> {
    if (entry.packed) return this.arrivalOf(entry, entry.packed);
    const { signal } = entry.life;
    const recording = (entry.recording = await loadRecording(entry.source, signal));
    if (entry.keyHz === undefined) {
      const { pitch } = await modelOf(recording, signal);
      entry.keyHz = believedRoot(recording.rootHz, pitch);
      if (!pitch && !entry.keyHz && isSource(entry.source)) {
        const name = typeof entry.source === "string" ? describe(entry.source) : "its recording";
        console.warn(`SpectralSampler found no pitch in ${name}, and takes it for C4. Name its note in urls.`);
      }
    }
    const { waveform } = recording;
    const isPlaced = waveform && entry.keyHz !== undefined;
    const model = isPlaced ? null : await packRecording(recording, entry.keyHz, signal);
    const { copy, buffers } = await runTask(copyInSteps(zoneOf(entry.id, entry.keyHz, waveform, model)), { signal });
    this.setShare(entry, 0.5);
    return { entry, zone: copy, transfer: buffers };
  }

  private arrivalOf(entry: Entry, model: PackedSample): Arrival {
    entry.packed = undefined;
    return { entry, zone: zoneOf(entry.id, entry.keyHz, null, model), transfer: [model.frames.buffer as ArrayBuffer] };
  }

  /** Follows a waveform with its model, if that is needed. Should the analysis fail, the waveform still plays. */
  private async complete(entry: Entry): Promise<void> {
    if (!entry.hasModel && (this.wantsModels || !entry.recording?.waveform?.isStruck))
      await this.sendModel(entry).catch((error) => this.link.report(error));
    this.setShare(entry, 1);
  }

  private sendModel(entry: Entry): Promise<void> {
    const { signal } = entry.life;
    const send = async (): Promise<void> => {
      const packed = await packRecording(entry.recording as Recording, entry.keyHz, signal);
      const { copy: model, buffers: transfer } = await runTask(copyInSteps(packed), { signal });
      entry.isSteady = isSteady(model);
      this.link.send({ type: "zoneModel", id: entry.id, model }, Math.max(entry.sentFor ?? 0, this.link.renderedTime), {
        transfer,
      });
    };
    return (entry.modelling ??= send().catch((error) => (signal.aborted ? undefined : Promise.reject(error))));
  }

  private send(arrivals: Arrival[], replaced: Entry[], time: number): void {
    const before = this.keymap();
    const removed = replaced.map(({ id }) => id);
    this.drop(replaced);
    for (const { entry, zone } of arrivals) {
      const { key, model, waveform } = zone;
      if (entry.velocity !== undefined) zone.velocity = entry.velocity;
      const canHold = model ? isSteady(model) : !waveform?.isStruck || waveform.loopEnd > 0;
      Object.assign(entry, { key, sentFor: time, hasModel: model !== null, isSteady: canHold });
    }
    const added = arrivals.map(({ zone }) => zone);
    const transfer = arrivals.flatMap((arrival) => arrival.transfer);
    const { keys, awaitedKeys } = this.keymap();
    // The stale notes must end before the engine has anything to play them with.
    if (keys.length > 0) this.listener.arrived((hz) => isPlayable(keyOf(hz), before.keys, this.sentAwaited));
    this.sentAwaited = awaitedKeys;
    this.link.send({ type: "zones", added, removed, awaitedKeys }, time, { transfer });
  }

  private keymap(): { keys: number[]; awaitedKeys: number[] } {
    const awaited = this.isFirstLoad ? this.entries.filter(({ key }) => key === undefined) : [];
    return {
      keys: this.entries.flatMap(({ key }) => key ?? []),
      awaitedKeys: awaited.flatMap(({ keyHz }) => (keyHz === undefined ? [] : keyOf(keyHz))),
    };
  }

  private drop(entries: Entry[]): void {
    this.entries = this.entries.filter((entry) => !entries.includes(entry));
    for (const entry of entries) {
      entry.life.abort();
      if (this.shares.has(entry)) this.shares.set(entry, 1);
    }
  }

  /** It reports 1 only when all has ended, and never goes back when more files are given. */
  private setShare(file: Loading, share: number): void {
    if (!this.shares.has(file)) return;
    this.shares.set(file, share);
    const done = [...this.shares.values()].reduce((sum, each) => sum + each) / this.shares.size;
    if (done > this.reached && done < 1) this.listener.progress((this.reached = done));
  }

  private finishShares(isAnyKept: boolean): void {
    if (this.loads.isBusy) return;
    this.shares.clear();
    this.reached = 0;
    if (this.hasAny && isAnyKept) this.listener.progress(1);
  }
}
