// Parameter automation by the rules of Web Audio's `AudioParam`: steps, linear and exponential ramps, and exponential approaches.
export const SET: number = 0;
export const LINEAR_RAMP: number = 1;
export const EXPONENTIAL_RAMP: number = 2;
export const TARGET: number = 3;
export const CANCEL: number = 4;

/** One call on a named signal, or on a numbered band's gain. Its times are in samples, and need not be whole. */
export interface AutomationCall {
  target: string | number;
  kind: number;
  frame: number;
  value: number;
  timeConstant: number;
}

/** It must be read in order of time. */
export class Automation {
  /** Where `read` and `seek` look, and what `read` finds. They are fields so that no number is boxed. */
  at: number = NaN;
  value: number = NaN;
  /** Until `end`, the value `x` samples after `start` is `base + slope * x + scale * exp(rate * x)`. */
  start: number = NaN;
  end: number = NaN;
  base: number = NaN;
  slope: number = NaN;
  scale: number = NaN;
  rate: number = NaN;
  /** From `next` on, those still to come. */
  private readonly calls: AutomationCall[] = [];
  private next: number = 0;
  /** The latest call to have begun, and the value as it did. */
  private current: AutomationCall;
  private from: number = NaN;

  constructor(first: AutomationCall) {
    this.current = first;
    this.from = first.value;
    this.at = this.start = first.frame;
    this.plan();
  }

  add(call: AutomationCall): void {
    const { calls } = this;
    if (this.next > calls.length / 2) this.next -= calls.splice(0, this.next).length;
    if (call.kind === CANCEL) {
      if (this.start >= call.frame) this.hold(Math.min(this.at, call.frame));
      while (calls.length > this.next && calls[calls.length - 1].frame >= call.frame) calls.pop();
    } else {
      let index = calls.length;
      while (index > this.next && calls[index - 1].frame > call.frame) index--;
      calls.splice(index, 0, call);
      // A ramp replaces an approach that has yet to begin, and goes on from one that is under way.
      const isRamp = call.kind === LINEAR_RAMP || call.kind === EXPONENTIAL_RAMP;
      if (isRamp && index === this.next && this.current.kind === TARGET) this.hold(this.at);
    }
    this.plan();
  }

  /** Passes the calls that have begun by `at`. */
  seek(): void {
    while (this.end <= this.at) {
      const call = this.calls[this.next++];
      const x = Math.max(0, call.frame - this.start);
      this.from = call.kind === TARGET ? this.base + this.slope * x + this.scale * Math.exp(this.rate * x) : call.value;
      this.current = call;
      this.start = call.frame;
      this.plan();
    }
  }

  read(): void {
    const x = Math.max(0, this.at - this.start);
    this.value = this.base + this.slope * x + (this.scale === 0 ? 0 : this.scale * Math.exp(this.rate * x));
  }

  private hold(frame: number): void {
    this.read();
    this.current = { ...this.current, kind: SET };
    this.from = this.value;
    this.start = frame;
  }

  private plan(): void {
    const { current, from, start } = this;
    const next = this.next < this.calls.length ? this.calls[this.next] : null;
    this.end = next === null ? Infinity : next.frame;
    this.base = from;
    this.slope = this.scale = this.rate = 0;
    if (next !== null && next.kind === LINEAR_RAMP) {
      if (next.frame > start) this.slope = (next.value - from) / (next.frame - start);
    } else if (next !== null && next.kind === EXPONENTIAL_RAMP) {
      if (from * next.value <= 0 || next.frame <= start) return;
      this.base = 0;
      this.scale = from;
      this.rate = Math.log(next.value / from) / (next.frame - start);
    } else if (current.kind === TARGET) {
      this.base = current.value;
      this.scale = from - current.value;
      this.rate = -1 / current.timeConstant;
    }
  }
}
