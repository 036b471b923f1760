// The rules for synced calls. It notes what the Transport announces, and works out the sounds afterwards, so that the
// order in which Tone delivers ticks and halts cannot matter.
import { INSTANT, SoundList } from "./sound-list.js";

/** Tone converts ticks through seconds and rounds down, which would put some events on the tick before. */
const NUDGE_TICKS = 1e-6;

export class SyncedPlan {
  /** Each stretch for which the Transport ran without a halt. */
  runs = [];
  /** Each time that it reached an event, or the end of one's duration. */
  passes = [];
  /** `{ kind, tick, length?, ... }`, in the order of the calls. */
  private events = [];
  /** The events whose durations are watched. These outlive a `cancel`. */
  private ends = [];
  /** Halts and resumptions, which Tone may announce early and out of order. */
  private announced = [];

  constructor(
    private readonly twin,
    private readonly transport,
    private readonly playback,
  ) {
    for (const name of ["start", "loopStart", "stop", "pause", "loopEnd"]) {
      transport.on(name, (time) => this.announced.push({ name, time }));
    }
    transport.context.on("tick", () => {
      const due = this.announced.filter(({ time }) => time < transport.now()).sort((a, b) => a.time - b.time);
      this.announced = this.announced.filter((announcement) => !due.includes(announcement));
      for (const { name, time } of due) {
        if (name === "start" || name === "loopStart") this.resume(time);
        else this.halt(time, name);
      }
    });
  }

  add(event) {
    if (event.kind === "stop") this.remove(({ kind, tick }) => kind === "start" && tick > event.tick);
    this.events.push(event);
    event.id = this.watch(event, event.tick, false);
    if (event.length !== undefined) this.watchEnd(event);
  }

  playingAt(tick) {
    const last = this.events
      .filter((event) => event.tick < tick + INSTANT)
      .sort((a, b) => a.tick - b.tick)
      .at(-1);
    return last?.kind === "start" && tick + INSTANT < last.tick + (last.length ?? Infinity) ? last : undefined;
  }

  cancel(from, now) {
    const isDropped = ({ kind, tick }) => (kind === "start" || kind === "attack") && tick >= from;
    this.remove(isDropped);
    this.passes = this.passes.filter(({ event, time, isEnd }) => isEnd || time < now || !isDropped(event));
  }

  transportCancelled(position = "0i") {
    const from = parseInt(position);
    const cleared = this.ends.filter(({ tick, length }) => tick + length >= from);
    this.ends = this.ends.filter((event) => !cleared.includes(event));
    for (const event of cleared) this.watchEnd(event);
    this.remove(({ tick }) => tick >= from);
  }

  /** `releases` are those of `releaseAll`, which keeps the context's time. */
  sounds(tail, releases) {
    const sounds = [];
    for (const run of this.runs) {
      const list = new SoundList(this.twin, this.playback);
      // Strikes that rang across the edge of a loop.
      list.sounds = sounds.filter(({ end }) => end > run.from + INSTANT);
      this.play(run, list, tail);
      for (const release of releases) this.releaseAll(list, release, tail);
      for (const sound of list.sounds) {
        const ringsOn = this.twin.isStruck && sound.isBare && run.halt === "loopEnd";
        if (sound.begin > run.to - INSTANT) sound.isOptional = true;
        if (sound.begin > run.to + INSTANT && !ringsOn) continue;
        if (!ringsOn) sound.end = Math.min(sound.end, run.to);
        if (!sounds.includes(sound)) sounds.push(sound);
      }
    }
    return sounds;
  }

  private halt(to, halt) {
    const run = this.runs.at(-1);
    if (run?.to === Infinity) Object.assign(run, { to, halt });
  }

  private resume(from) {
    const { transport } = this;
    const tick = transport.getTicksAtTime(from);
    // Tone may not announce a halt that has a start at the same time. A stop then shows as a jump, and a pause is nothing.
    if (this.runs.at(-1)?.to === Infinity) {
      if (Math.abs(tick - transport.getTicksAtTime(from - 2 * transport.sampleTime)) < 1) return;
      this.halt(from, "unannounced stop");
    }
    const tickSeconds = 60 / transport.bpm.getValueAtTime(from) / transport.PPQ;
    this.runs.push({ from, to: Infinity, tick, tickSeconds, playing: this.playingAt(tick) });
  }

  private play(run, list, tail) {
    const passes = this.passes.filter((pass) => this.runOf(pass) === run);
    const soundOf = (event, begin, offset) => {
      const end = passes.find((pass) => pass.isEnd && pass.event === event);
      return { ...event, begin, offset, tail, run, due: end?.time ?? Infinity };
    };
    const { playing } = run;
    if (playing && !passes.some(({ event, isEnd }) => event === playing && !isEnd)) {
      const offset = playing.offset + (run.tick - playing.tick) * run.tickSeconds * this.playback.at(run.from).rate;
      list.start({ ...soundOf(playing, run.from, offset), isPickedUp: true });
    }
    for (const { event, time, isEnd, deliveredAt } of passes) {
      if (isEnd) continue;
      if (event.kind === "attack" || event.kind === "start")
        list.add({ ...soundOf(event, time, event.offset), deliveredAt });
      else if (time < run.to) list.release({ time, tail, pitch: event.pitch });
    }
  }

  /** A release for now cannot reach a note that the Transport has yet to deliver. One that is swung past it may go either way. */
  private releaseAll(list, { time, now }, tail) {
    const reaches = ({ deliveredAt }) => time > now || deliveredAt < now;
    list.release({ time, tail, isOfAll: true, reaches });
    for (const sound of list.sounds) if (time <= now && reaches(sound) && sound.begin > time) sound.isOptional = true;
  }

  /** At a jump, the last tick of one run and the first of the next have the same time. */
  private runOf({ tick, unswungTime }) {
    return this.runs.findLast((run) => unswungTime > run.from + (tick === Math.round(run.tick) ? -INSTANT : INSTANT));
  }

  private watch(event, tick, isEnd) {
    const note = (time) =>
      this.passes.push({
        event,
        tick,
        isEnd,
        time,
        unswungTime: time - this.swingAt(tick),
        deliveredAt: this.transport.now(),
      });
    return this.transport.schedule(note, this.transport.toSeconds("1i") * (tick + NUDGE_TICKS));
  }

  private watchEnd(event) {
    this.ends.push(event);
    this.watch(event, event.tick + event.length, true);
  }

  /** The delay that Tone gives a tick. */
  private swingAt(tick) {
    const { transport } = this;
    const period = 2 * Math.round(transport.toTicks(transport.swingSubdivision));
    const fullDelay = (transport.toSeconds("1i") * period) / 3;
    return transport.swing * fullDelay * Math.sin((Math.PI * (tick % period)) / period);
  }

  private remove(isGone) {
    for (const { id } of this.events.filter(isGone)) this.transport.clear(id);
    this.events = this.events.filter((event) => !isGone(event));
  }
}
