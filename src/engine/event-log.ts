/** Something that stood out in a texture. */
export interface LoggedEvent {
  frame: number;
  type: string;
  level: number;
  pan: number;
  /** Its x, y and z in the world, which are NaN if it has no one point. */
  place: number[];
}

/** The two loudest of each span are kept. No second meets more than 30 spans, even if events are logged well ahead. */
const SPAN_SECONDS: number = 0.037;

class Entry implements LoggedEvent {
  frame: number = NaN;
  type: string = "";
  level: number = NaN;
  pan: number = NaN;
  place: number[] = [NaN, NaN, NaN];
}

/** Keeps the loudest events that an engine makes, until a host takes them. Logging never allocates. */
export class EventLog {
  /** While this is false, engines log nothing. */
  isWanted: boolean = false;
  /** For the caller to fill in before `add`, since a number passed in a call may be boxed. */
  next: LoggedEvent = new Entry();

  /** For the caller to set before `add`, if the event has a point of its own. */
  point: Float64Array | null = null;
  /** The engine's space, which completes each event. */
  locator: { locate(event: LoggedEvent, point: Float64Array | null): void } | null = null;

  private loudest: LoggedEvent = new Entry();
  private second: LoggedEvent = new Entry();
  private count: number = 0;
  private spanEnd: number = NaN;

  /** `clock.frame` is the next sample to be rendered. */
  constructor(
    readonly clock: { readonly frame: number },
    private readonly sampleRate: number,
  ) {}

  get isDue(): boolean {
    return this.count > 0 && this.clock.frame >= this.spanEnd;
  }

  add(): void {
    const { next, loudest, second, count } = this;
    this.locator?.locate(next, this.point);
    this.point = null;
    if (!(next.level > 0)) return;
    if (count === 0) this.spanEnd = this.clock.frame + SPAN_SECONDS * this.sampleRate;
    if (count === 0 || next.level > loudest.level) {
      this.loudest = next;
      this.second = loudest;
      this.next = second;
    } else if (count === 1 || next.level > second.level) {
      this.second = next;
      this.next = second;
    }
    this.count = Math.min(2, count + 1);
  }

  /** In order of time. They last until the next `add`. */
  take(): LoggedEvent[] {
    const events = [this.loudest, this.second].slice(0, this.count);
    this.count = 0;
    return events.sort((a, b) => a.frame - b.frame);
  }
}
