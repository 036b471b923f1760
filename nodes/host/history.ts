/** What was scheduled, in order of time, from the entry now in force onwards. */
export class History<Entry extends { time: number }> {
  readonly entries: Entry[];

  constructor(first: Entry) {
    this.entries = [first];
  }

  /** The index of the last entry at or before `time`, or 0. */
  indexAt(time: number): number {
    let low = 0;
    for (let high = this.entries.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.entries[middle].time <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  at(time: number): Entry {
    return this.entries[this.indexAt(time)];
  }

  /** Returns the new entry's index, which is never 0. */
  add(entry: Entry): number {
    const index = this.indexAt(entry.time) + 1;
    this.entries.splice(index, 0, entry);
    return index;
  }

  /** Forgets what can no longer matter at `time`, except for the last `spare` of those entries. */
  forgetBefore(time: number, spare: number = 0): void {
    this.entries.splice(0, this.indexAt(time) - spare);
  }

  /** Takes out the entries that match, except for the first, and tells whether there were any. */
  remove(unwanted: (entry: Entry) => boolean): boolean {
    const { entries } = this;
    let kept = 1;
    for (let i = 1; i < entries.length; i++) if (!unwanted(entries[i])) entries[kept++] = entries[i];
    return entries.splice(kept).length > 0;
  }
}
