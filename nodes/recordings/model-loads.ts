import { ToneAudioBuffer } from "tone";
import { ownDownloads } from "../analysis/load-source.js";
import { unlessAborted } from "../analysis/run-task.js";
import type { ProcessorLink } from "../host/processor/processor-link.js";

/** The loads that a node has under way. `Tone.loaded()`, `ready` and an offline render wait for them. */
export class ModelLoads {
  private readonly running: Map<unknown, AbortController> = new Map();

  constructor(private readonly link: ProcessorLink<unknown>) {
    link.closed.addEventListener("abort", () => {
      for (const controller of this.running.values()) controller.abort(link.closed.reason);
    });
  }

  get isBusy(): boolean {
    return this.running.size > 0;
  }

  /**
   * Takes over from the last load into `slot`. One that is taken over or stopped resolves false, and is not used. It is
   * aborted, and rejects, if the node's context closes or its processor fails, and is refused after disposal.
   */
  start<Loaded>(
    slot: unknown,
    load: (signal: AbortSignal) => Promise<Loaded>,
    use: (loaded: Loaded) => void,
  ): Promise<boolean> {
    const { closed } = this.link;
    if (closed.aborted) return Promise.reject(closed.reason);
    this.stop(slot);
    const controller = new AbortController();
    const { signal } = controller;
    this.running.set(slot, controller);
    const leave = (): boolean => this.running.get(slot) === controller && this.running.delete(slot);
    const done = unlessAborted(load(signal), signal).then(
      (loaded) => {
        if (!leave()) return false;
        use(loaded);
        return true;
      },
      (error) => {
        if (!leave()) return false;
        throw error;
      },
    );
    const { downloads } = ToneAudioBuffer;
    // `Tone.loaded()` serves the whole page, so the closing of one context must not fail it.
    const download = done.then(
      () => undefined,
      (error) => (signal.aborted ? undefined : Promise.reject(error)),
    );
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

  stopAll(): void {
    for (const slot of this.running.keys()) this.stop(slot);
  }
}
