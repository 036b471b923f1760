import type { Unit } from "tone";
import { type Construction, type OptionTable, callbackOption, defaultsOf } from "./options/options.js";
import type { SchedulerOwner } from "./scheduling/scheduler.js";
import { type EngineChoice, SpectralNode, type SpectralNodeOptions } from "./spectral-node.js";
import type { Note, Sound } from "./scheduling/timeline.js";
import { toDuration, toTicks } from "./options/units.js";

export interface SpectralSourceOptions extends SpectralNodeOptions {
  /** Called once for each start, when it has stopped or given way to another, and has faded out. */
  onstop: ((source: unknown) => void) | undefined;
}

export interface SourceSound<Event> extends Sound<Event> {
  /** It was begun by `start` or ended by `stop`, and not only played as a note. */
  callsOnstop?: boolean;
  /** The note that continues it after a seek. */
  jump?: Note;
}

/** A node that is started and stopped like `Tone.Noise`. */
export abstract class SpectralSource<
  Options extends SpectralSourceOptions,
  Event = unknown,
  Played extends SourceSound<Event> = SourceSound<Event>,
> extends SpectralNode<Options, Event, Played> {
  /** Called once for each start, when it has stopped or given way to another, and has faded out. */
  onstop: ((source: unknown) => void) | undefined;

  protected constructor(construction: Construction<Options>, engine: EngineChoice) {
    super(construction, engine);
    this.onstop = this.options.onstop;
  }

  static override getDefaults(): SpectralSourceOptions {
    return defaultsOf(SpectralSource.declareOptions());
  }

  protected static override declareOptions(): OptionTable<
    SpectralSourceOptions,
    SpectralSource<SpectralSourceOptions>
  > {
    return { ...SpectralNode.declareOptions(), onstop: callbackOption("onstop", undefined) };
  }

  get state(): "started" | "stopped" {
    const note = this.playingAt(this.now());
    const { score } = this.scheduler;
    let isStarted = note !== undefined;
    if (score && this.context.transport.state !== "started") isStarted &&= note?.tick === undefined;
    else if (score) isStarted = score.predictIsStarted() ?? isStarted;
    return isStarted ? "started" : "stopped";
  }

  /** Starts at `time`, and stops after `duration` if one is given. `offset` matters only to a recording. */
  start(time?: Unit.Time, offset: Unit.Time = 0, duration?: Unit.Time): this {
    const from = toDuration(this.context, "offset", offset);
    const seconds = duration === undefined ? undefined : toDuration(this.context, "duration", duration);
    return this.scheduleStart(time, from, seconds);
  }

  /** Stops at `time`, and drops the starts that come after it. */
  stop(time?: Unit.Time): this {
    const play = (at: number): void => {
      this.dropStartsFrom(this.timeline.snap(at) + this.sampleTime);
      for (const { sound } of this.timeline.heldAt(at)) sound.callsOnstop = true;
      this.timeline.release({ time: at });
    };
    this.scheduler.schedule(time, [{ kind: "stop", play }]);
    return this;
  }

  /** Starts afresh, if it is playing at `time`. */
  restart(time?: Unit.Time, offset?: Unit.Time, duration?: Unit.Time): this {
    return this.isStartedAt(time) ? this.start(time, offset, duration) : this;
  }

  /** What plays `elapsed` seconds after a start at `offset`; nothing if it would have run out by then. */
  protected abstract soundFrom(offset: number, elapsed: number): Played | undefined;

  /** With `isJump` it is a seek, so the note that it replaces does not call `onstop`. */
  protected scheduleStart(
    time: Unit.Time | undefined,
    offset: number,
    seconds?: number,
    isJump: boolean = false,
  ): this {
    const play = (at: number, held: number | undefined, elapsed: number): Note[] => {
      const sound = this.soundFrom(offset, elapsed);
      if (!sound) return [];
      const replaced = this.playingAt(at);
      if (replaced) this.dropStartsFrom(at);
      const previous = isJump ? this.playingAt(at) : undefined;
      const note = this.timeline.begin(Object.assign(sound, { callsOnstop: true }), at, held);
      // If a restart at this very time has just been dropped, the start before it still gives way.
      if (previous && (previous === replaced || previous.sound.jump === replaced)) previous.sound.jump = note;
      return [note];
    };
    const isOverAfter = (elapsed: number): boolean => !this.soundFrom(offset, elapsed);
    this.scheduler.schedule(time, [{ kind: "start", seconds, play, isOverAfter }]);
    return this;
  }

  protected isStartedAt(time: Unit.Time | undefined): boolean {
    const { scheduler } = this;
    return scheduler.score
      ? scheduler.score.isStartedAt(toTicks(this.context, "time", time))
      : this.playingAt(scheduler.contextTime(time)) !== undefined;
  }

  protected playingAt(time: number): Note<Played> | undefined {
    return this.timeline.heldAt(time)[0];
  }

  protected followNotes(): SchedulerOwner<Played> {
    const onOver = ({ sound: { callsOnstop, jump }, end }: Note<Played>): void => {
      // A jump may have been cancelled, or the sound may have ended before it.
      const goesOn = jump?.hasBegun && jump.onset < end;
      if (callsOnstop && !goesOn && !this.disposed) this.onstop?.(this);
    };
    return { isMonophonic: true, onOver };
  }

  /** Ends all that was waiting for a file that will not come. */
  protected abandon(): void {
    this.scheduler.cancel(undefined);
    this.timeline.release({ time: this.context.currentTime, isOfAll: true });
  }

  private dropStartsFrom(time: number): void {
    this.timeline.drop(this.timeline.snap(time), ({ sound }) => !sound.isStrike);
  }
}
