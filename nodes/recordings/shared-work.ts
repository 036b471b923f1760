import { unlessAborted } from "../analysis/run-task.js";

interface Work<Result> {
  readonly result: Promise<Result>;
  readonly controller: AbortController;
  users: number;
  isDone: boolean;
}

/**
 * Does each piece of work once, however many ask for it. A result is held by the signals of its users, and so is freed
 * with the last of them. A failure is not kept.
 */
export class SharedWork<Result> {
  private readonly works: Map<string, WeakRef<Work<Result>>> = new Map();

  /** With `outlivesUsers`, a result is also given out after its last user has left, for as long as it is in memory. */
  constructor(private readonly outlivesUsers: boolean) {}

  /** The caller is a user until `signal` aborts. Work that has no users left is aborted. */
  async get(key: string, signal: AbortSignal, start: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const { works } = this;
    if (signal.aborted) throw signal.reason;
    const work = works.get(key)?.deref() ?? this.begin(key, start);
    work.users++;
    signal.addEventListener("abort", () => {
      if (--work.users > 0) return;
      if (!(work.isDone && this.outlivesUsers)) this.forget(key, work);
      work.controller.abort(signal.reason);
    });
    return unlessAborted(work.result, signal);
  }

  private begin(key: string, start: (signal: AbortSignal) => Promise<Result>): Work<Result> {
    for (const [other, work] of this.works) if (!work.deref()) this.works.delete(other);
    const controller = new AbortController();
    const work = { result: start(controller.signal), controller, users: 0, isDone: false };
    work.result.then(
      () => (work.isDone = true),
      () => this.forget(key, work),
    );
    this.works.set(key, new WeakRef(work));
    return work;
  }

  private forget(key: string, work: Work<Result>): void {
    if (this.works.get(key)?.deref() === work) this.works.delete(key);
  }
}
