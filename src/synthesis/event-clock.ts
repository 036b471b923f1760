// A renewal process for random events: a Poisson process that can be made more regular or more clustered.
import type { Random } from "../math/random.js";

/** The mean gap within a cluster, against the mean of all gaps. */
const CLUSTER_GAP: number = 0.2;

/** It counts in expected events, not seconds, so that a change of rate takes effect at once. */
export class EventClock {
  /** Set by the owner before each span of time: how many events the span holds on average. */
  expected: number = NaN;
  /** How far through the span the present event is, from 0 to 1. */
  position: number = NaN;
  /** The present event belongs to the same cluster as the one before. */
  follows: boolean = false;

  private due: number = NaN;
  private nextFollows: boolean = false;

  /** `clustering` runs from -1, evenly spaced, through 0, independent, toward 1, all in clusters. The mean rate is kept. */
  constructor(
    private readonly random: Random,
    private readonly clustering: number,
  ) {
    this.due = 0;
  }

  /** The next event comes at once, or else after a random gap. */
  restart(atOnce: boolean): void {
    this.due = 0;
    this.expected = 1;
    // The event that is due now is passed over.
    if (!atOnce) this.next();
    this.nextFollows = false;
  }

  /** Moves to the span's next event. False when there are no more, which ends the span. */
  next(): boolean {
    // Written so that NaN ends the span, and cannot hang the audio thread.
    if (!(this.due < this.expected)) {
      this.due -= this.expected;
      return false;
    }
    this.position = this.due / this.expected;
    this.follows = this.nextFollows;
    // In a method of its own, this would run too seldom to be compiled, and would box its numbers.
    const { clustering } = this;
    const draws = this.random.uniforms(2);
    const gap = -Math.log(1 - draws[0]);
    this.nextFollows = draws[1] < clustering;
    if (clustering < 0) this.due += gap * (1 + clustering) - clustering;
    else this.due += gap * (this.nextFollows ? CLUSTER_GAP : (1 - clustering * CLUSTER_GAP) / (1 - clustering));
    return true;
  }
}
