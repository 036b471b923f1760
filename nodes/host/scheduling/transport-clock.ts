import { type BaseContext, TicksClass } from "tone";
import { countUpTo } from "../signals/history.js";

type Transport = BaseContext["transport"];

export interface TransportListener {
  /** The Transport stopped, paused, jumped or reached the end of its loop. */
  halt(time: number, isLoopEnd: boolean): void;
  resume(time: number): void;
}

/** Tone's conversions are off by less than this many ticks, but rounding down would then lose a whole tick. */
export const TICK_ERROR: number = 1e-8;
const SAME_SECONDS: number = 1e-5;

/**
 * The Transport's ticks, halts and resumptions in the order in which they are heard. Tone itself announces all the starts
 * and stops of one update before any of its ticks, so those are deferred here until the ticks before them have run.
 */
export class TransportClock {
  private readonly transport: Transport;
  private readonly subscriptions: [Parameters<Transport["on"]>[0], (time: number) => void][];
  private readonly deferred: { time: number; action(): void }[] = [];
  /** `due` counts the tempo's ticks since the context began, which no jump disturbs. */
  private readonly timers: { due: number; tick: number; action(time: number): void }[] = [];
  private runningSince: number;
  private updatedUntil: number = -Infinity;

  constructor(
    private readonly context: BaseContext,
    private readonly listener: TransportListener,
  ) {
    this.transport = context.transport;
    this.runningSince = this.transport.state === "started" ? -Infinity : Infinity;
    const halt = (time: number): void => this.inOrder(time, () => this.halt(time, false));
    const wrap = (time: number): void => {
      this.advance(time);
      this.halt(time, true);
    };
    this.subscriptions = [
      ["stop", halt],
      ["pause", halt],
      ["start", (time) => this.inOrder(time, () => this.resume(time))],
      ["loopEnd", wrap],
      ["loopStart", (time) => this.resume(time)],
    ];
    for (const [event, action] of this.subscriptions) this.transport.on(event, action);
  }

  get isRunning(): boolean {
    return this.runningSince < Infinity;
  }

  /** False while the Transport has started or jumped, and the listener has not been called yet. */
  get isCurrent(): boolean {
    return this.isRunning && this.deferred.length === 0;
  }

  toSeconds(ticks: number): number {
    return new TicksClass(this.context, ticks).toSeconds();
  }

  /** The seconds by which the Transport delays what lies on a tick. */
  swingAt(position: number): number {
    const { transport } = this;
    const tick = Math.floor(position + TICK_ERROR);
    if (transport.swing <= 0 || tick % transport.PPQ === 0) return 0;
    const pair = 2 * Math.round(transport.toTicks(transport.swingSubdivision));
    return this.toSeconds(pair / 3) * transport.swing * Math.sin((Math.PI * (tick % pair)) / pair);
  }

  /** Runs `action` each time that the Transport passes `tick`, with the time after and before swing. */
  schedule(tick: number, action: (time: number, straightTime: number) => void): number {
    const callback = (time: number): void => {
      const straightTime = time - this.swingAt(tick);
      const tickTime = straightTime - this.toSeconds(tick % 1) + SAME_SECONDS;
      this.advance(tickTime);
      if (tickTime >= this.runningSince) action(time, straightTime);
    };
    return this.transport.schedule(callback, this.toSeconds(tick + TICK_ERROR));
  }

  /** False once `cancel` or `clear` has taken an event off the Transport, which has no public way to ask. */
  keeps(id: number): boolean {
    const events: object | undefined = Reflect.get(this.transport, "_scheduledEvents");
    return events === undefined || id in events;
  }

  /** Runs `action` once, when the Transport has gone on to `tick` from `fromTick` at `fromTime`, unless it halts first. */
  onReaching(tick: number, fromTick: number, fromTime: number, action: (time: number) => void): void {
    const due = this.transport.bpm.getTicksAtTime(Math.max(0, fromTime)) + tick - fromTick;
    this.timers.splice(countUpTo(this.timers, "due", due), 0, { due, tick, action });
  }

  /** Runs `action` after the ticks that come before `time`. */
  inOrder(time: number, action: () => void): void {
    if (time < this.updatedUntil && this.deferred.length === 0) return action();
    this.deferred.splice(countUpTo(this.deferred, "time", time), 0, { time, action });
  }

  /** Called after each of the Transport's updates. */
  update(): void {
    this.advance((this.updatedUntil = this.context.now()));
  }

  dispose(): void {
    for (const [event, action] of this.subscriptions) this.transport.off(event, action);
  }

  private advance(until: number): void {
    for (let next = this.deferred[0]; next?.time <= until; next = this.deferred[0]) {
      this.runTimers(next.time);
      this.deferred.shift()?.action();
    }
    this.runTimers(until);
  }

  private runTimers(until: number): void {
    if (this.timers.length === 0) return;
    const { bpm } = this.transport;
    for (const { due, tick, action } of this.timers.splice(0, countUpTo(this.timers, "due", bpm.getTicksAtTime(until))))
      action(bpm.getTimeOfTick(due) + this.swingAt(tick));
  }

  private halt(time: number, isLoopEnd: boolean): void {
    this.runningSince = Infinity;
    this.timers.length = 0;
    this.listener.halt(time, isLoopEnd);
  }

  private resume(time: number): void {
    // A jump announces a start a moment ahead, and a stop can come before that.
    if (this.transport.getSecondsAtTime(time + 2e-4) === this.transport.getSecondsAtTime(time + 1e-4)) return;
    // A stop and a start at one time are announced as the start alone.
    const jump = this.transport.getTicksAtTime(time) - this.transport.getTicksAtTime(Math.max(0, time - 1e-4));
    if (this.isRunning && Math.abs(jump) > 1) this.halt(time, false);
    this.runningSince = time;
    this.listener.resume(time);
  }
}
