import type { Unit } from "tone";
import { History } from "./history.js";
import { type EngineChoice, SpectralNode, type SpectralNodeOptions } from "./spectral-node.js";
import { toDuration, toTime, toTransportTime } from "./units.js";

export interface SpectralSourceOptions extends SpectralNodeOptions {
  /** Called when a `stop` takes effect. */
  onstop: ((source: unknown) => void) | undefined;
}

interface StateChange {
  time: number;
  started: boolean;
  /** The time of the start that this is or that it ends. */
  onset: number;
  /** For a start on the Transport: where in the sound it begins. */
  offset?: number;
  /** Taken back before it happened. */
  withdrawn?: boolean;
}

const PLAYBACK: string = "playback";

function stopped(): History<StateChange> {
  return new History<StateChange>({ time: -Infinity, started: false, onset: -Infinity });
}

/** A node that is started and stopped like `Tone.Noise`. */
export abstract class SpectralSource<Options extends SpectralSourceOptions, Event = unknown> extends SpectralNode<
  Options,
  Event
> {
  /** Called when a `stop` takes effect. */
  onstop: ((source: unknown) => void) | undefined;

  /** In the context's time. */
  private readonly playback: History<StateChange> = stopped();
  /** In Transport time, while synced. */
  private plan: History<StateChange> = stopped();

  protected constructor(options: Options, engine: EngineChoice) {
    super(options, engine);
    this.onstop = options.onstop;
  }

  static override getDefaults(): SpectralSourceOptions {
    return Object.assign(SpectralNode.getDefaults(), { onstop: undefined });
  }

  get state(): "started" | "stopped" {
    const { transport } = this.context;
    const planned =
      this.plan.entries.length > 1 && transport.state === "started" && this.plan.at(transport.seconds).started;
    return planned || this.playback.at(this.now()).started ? "started" : "stopped";
  }

  /** Starts at `time`, and stops after `duration` if one is given. `offset` matters only to a recording. */
  start(time?: Unit.Time, offset: Unit.Time = 0, duration?: Unit.Time): this {
    const from = toDuration(this.context, "offset", offset);
    const length = duration === undefined ? undefined : toDuration(this.context, "duration", duration);
    if (!this.transportSync) {
      const seconds = this.contextTime(time);
      this.startNow(seconds, from);
      if (length !== undefined) this.stopNow(seconds + length);
      return this;
    }
    const { transport } = this.context;
    const position = toTransportTime(this.context, "time", time);
    this.plan.add({ time: position, started: true, onset: position, offset: from });
    this.transportSync.schedule((seconds) => this.startNow(seconds, from), position, position, PLAYBACK);
    if (length !== undefined) this.stop(position + length);
    if (transport.state === "started") this.onTransportResume(this.now(), transport.seconds);
    return this;
  }

  /** Stops at `time`, and drops the starts that come after it. */
  stop(time?: Unit.Time): this {
    if (!this.transportSync) {
      this.stopNow(this.contextTime(time));
      return this;
    }
    const { transport } = this.context;
    const position = toTransportTime(this.context, "time", time);
    if (this.plan.remove((change) => change.time >= position)) this.transportSync.cancel(position, PLAYBACK);
    const { onset } = this.plan.at(position);
    this.plan.add({ time: position, started: false, onset });
    this.transportSync.schedule((seconds) => this.stopNow(seconds), position, onset, PLAYBACK);
    if (transport.state === "started" && !this.plan.at(transport.seconds).started) this.stopNow(this.now());
    return this;
  }

  /** Starts afresh, if it is playing at `time`. */
  restart(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this {
    const change = this.transportSync
      ? this.plan.at(toTransportTime(this.context, "time", time))
      : this.playback.at(toTime(this.context, "time", time));
    return change.started ? this.start(time, offset, duration) : this;
  }

  override cancel(time?: Unit.Time): this {
    if (this.transportSync) {
      const position = toTransportTime(this.context, "time", time);
      this.plan.remove(({ onset }) => onset >= position);
    }
    return super.cancel(time);
  }

  override unsync(): this {
    this.plan = stopped();
    return super.unsync();
  }

  /** What makes the engine play from `offset` seconds into its sound. */
  protected abstract startEvent(offset: number): Event;

  protected abstract stopEvent(): Event;

  /** Where in the sound to resume, `elapsed` seconds after a start at `offset`. */
  protected offsetAfter(offset: number, elapsed: number): number {
    return offset + elapsed;
  }

  protected onTransportHalt(time: number): void {
    this.stopNow(time);
  }

  protected override onTransportResume(time: number, position: number): void {
    const change = this.plan.at(position);
    // If the Transport also fires a start that lies exactly here, that one replaces this.
    if (!change.started || this.playback.at(time).started) return;
    this.startNow(time, this.offsetAfter(change.offset ?? 0, position - change.time));
  }

  protected override dropFrom(time: number): void {
    this.playback.remove((change) => (change.withdrawn = change.onset >= time));
    super.dropFrom(time);
  }

  /** Sends an event that begins the sound, and records it for `state`. */
  protected begin(event: Event, time: number): void {
    this.send(event, time, { onset: time, group: PLAYBACK });
    this.playback.forgetBefore(this.link.renderedTime);
    this.playback.add({ time, started: true, onset: time });
  }

  /** Sends an event that ends the sound begun at `onset`. */
  protected end(event: Event, time: number, onset: number = Math.max(0, this.playback.at(time).onset)): void {
    this.send(event, time, { onset, group: PLAYBACK });
    this.playback.add({ time, started: false, onset });
  }

  protected startNow(time: number, offset: number): void {
    if (this.playback.at(time).started) this.retractFrom(time);
    this.begin(this.startEvent(offset), time);
  }

  protected stopNow(time: number): void {
    this.retractFrom(time);
    this.finish(time);
  }

  /** The time of the start that is sounding at `time`, if one is. */
  protected onsetAt(time: number): number | undefined {
    const { started, onset } = this.playback.at(time);
    return started ? onset : undefined;
  }

  /** Ends what is sounding at `time` and calls `onstop`, once. Later starts stand. */
  protected finish(time: number): void {
    const onset = this.onsetAt(time);
    if (onset === undefined) return;
    this.playback.remove((later) => (later.withdrawn = later.time > time && later.onset === onset));
    this.end(this.stopEvent(), time);
    const change = this.playback.at(time);
    this.context.setTimeout(
      () => !change.withdrawn && !this.disposed && this.onstop?.(this),
      Math.max(0, time - this.now()),
    );
  }

  private retractFrom(time: number): void {
    const { entries } = this.playback;
    if (entries[entries.length - 1].time < time) return;
    this.playback.remove((change) => (change.withdrawn = change.time >= time));
    this.link.cancel(time, PLAYBACK);
  }
}
