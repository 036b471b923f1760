// The rules for a player's rate and loop: where in its recording a sound is.

/** A change is heard up to this much later: the player's `latency` at the test's sample rate, and one block. */
const LATENCY = 0.044;

export class Playback {
  private readonly stages = [{ time: -Infinity, rate: 1, loop: false, loopStart: 0, loopEnd: 0 }];

  constructor(private readonly recording) {}

  get latest() {
    return this.stages.at(-1);
  }

  /** What is set before the render begins holds throughout. */
  change(now, changes) {
    if (now === 0) Object.assign(this.latest, changes);
    else this.stages.push({ ...this.latest, ...changes, time: now });
  }

  at(time) {
    return this.stages.findLast((stage) => stage.time <= time);
  }

  /** The times at which `name` takes a new value. */
  changesOf(name) {
    return this.stages.filter((stage, i) => i > 0 && stage[name] !== this.stages[i - 1][name]).map(({ time }) => time);
  }

  /** The rates that may be heard within a span. */
  ratesWithin(from, to) {
    return [...new Set(this.stagesWithin(from - LATENCY, to).map(({ rate }) => rate))];
  }

  /** No score changes the rate or the loop while a sound is about to run out. */
  secondsLeft({ begin, offset }) {
    const { loop, rate } = this.at(begin);
    return loop ? Infinity : (this.recording.seconds - offset) / rate;
  }

  /** The pitches of the recording that a sound may reach within a span. */
  pitchesWithin(sound, from, to) {
    const delays = this.stages.length > 1 ? [0, LATENCY / 2, LATENCY] : [0];
    const positions = delays.flatMap((delay) =>
      [from, (from + to) / 2, to].map((time) =>
        this.positionAfter(time - sound.begin, sound.begin - delay, sound.offset),
      ),
    );
    return [...new Set(positions.map(this.recording.pitchAt))];
  }

  private stagesWithin(from, to) {
    return this.stages.filter(({ time }, i) => time <= to && !(this.stages[i + 1]?.time <= from));
  }

  private positionAfter(seconds, begin, offset) {
    const time = begin + seconds;
    const stages = this.stagesWithin(begin, Math.max(begin, time));
    return stages.reduce((from, { rate, loop, loopStart, loopEnd }, i) => {
      const position = from + rate * ((stages[i + 1]?.time ?? time) - Math.max(begin, stages[i].time));
      const end = loopEnd || this.recording.seconds;
      return loop && position >= end ? loopStart + ((position - loopStart) % (end - loopStart)) : position;
    }, offset);
  }
}
