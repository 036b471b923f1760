export const MAX_QUEUED_EVENTS: number = 1_000_000;

/** Counts the events that a processor has yet to play, to the second, so that a call past the limit can be refused. */
export class Backlog {
  private readonly bySecond: Map<number, number> = new Map();
  private total: number = 0;
  private second: number = 0;

  add(time: number, count: number): void {
    const second = Math.floor(time);
    if (second < this.second) return;
    this.bySecond.set(second, (this.bySecond.get(second) ?? 0) + count);
    this.total += count;
  }

  checkRoom(present: number): void {
    for (; this.second + 1 <= present; this.bySecond.delete(this.second++))
      this.total -= this.bySecond.get(this.second) ?? 0;
    if (this.total < MAX_QUEUED_EVENTS) return;
    throw new RangeError(
      `A node can queue ${MAX_QUEUED_EVENTS} events. Schedule the rest later, or from the Transport.`,
    );
  }
}
