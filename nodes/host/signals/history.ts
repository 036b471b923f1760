/** How many items of a sorted list have a `key` of `value` or less. */
export function countUpTo<Key extends string>(list: readonly Record<Key, number>[], key: Key, value: number): number {
  let low = 0;
  for (let high = list.length; low < high;) {
    const middle = (low + high) >> 1;
    if (list[middle][key] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The values that were scheduled for a setting, in order of time, from the one now in force onwards. */
export class History<Entry extends { time: number }> {
  readonly entries: Entry[];

  constructor(first: Entry) {
    this.entries = [first];
  }

  /** The index of the last entry at or before `time`, or 0. */
  indexAt(time: number): number {
    return Math.max(0, countUpTo(this.entries, "time", time) - 1);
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

  cancelFrom(time: number): void {
    while (this.entries.length > 1 && this.entries[this.entries.length - 1].time >= time) this.entries.pop();
  }
}
