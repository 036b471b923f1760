import { ToneAudioBuffer } from "tone";
import { ownDownloads } from "../analysis/load-source.js";
import type { ProcessorLink } from "../host/processor-link.js";

/** The loads that a node has under way. `Tone.loaded()`, `ready` and an offline render wait for them. */
export class ModelLoads {
  private readonly running: Map<unknown, AbortController> = new Map();

  constructor(private readonly link: ProcessorLink<unknown>) {}

  get isBusy(): boolean {
    return this.running.size > 0;
  }

  isBusyBesides(slot: unknown): boolean {
    return this.running.size > Number(this.running.has(slot));
  }

  /** Takes over from the last load into `slot`. One that is taken over or stopped resolves false, and is not used. */
  start<Loaded>(
    slot: unknown,
    load: (signal: AbortSignal) => Promise<Loaded>,
    use: (loaded: Loaded) => void,
  ): Promise<boolean> {
    this.stop(slot);
    const controller = new AbortController();
    const { signal } = controller;
    this.running.set(slot, controller);
    const done = load(signal).then(
      (loaded) => {
        if (signal.aborted) return false;
        this.running.delete(slot);
        use(loaded);
        return true;
      },
      (error) => {
        if (signal.aborted) return false;
        this.running.delete(slot);
        throw error;
      },
    );
    const { downloads } = ToneAudioBuffer;
    const download = done.then(() => undefined);
    const forget = (): void => void downloads.splice(downloads.indexOf(download), 1);
    ownDownloads.add(download);
    downloads.push(download);
    download.then(forget, forget);
    this.link.waitFor(download);
    return done;
  }

  stop(slot: unknown): void {
    this.running.get(slot)?.abort();
    this.running.delete(slot);
  }

  stopAll(except?: unknown): void {
    for (const slot of this.running.keys()) if (slot !== except) this.stop(slot);
  }
}
