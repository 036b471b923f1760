// A priority queue of timed commands, as a binary heap. Adding in order of time costs O(1), and removing never allocates.
export interface Queued {
  readonly frame: number;
  /** Breaks ties, so that what is due on one frame comes out as it went in. */
  order: number;
}

function precedes(a: Queued, b: Queued): boolean {
  return a.frame < b.frame || (a.frame === b.frame && a.order < b.order);
}

export class EventQueue<Item extends Queued> {
  size: number = 0;
  // Slots are emptied, not popped: shrinking an array can reallocate it.
  private items: (Item | undefined)[] = [];
  private added: number = 0;

  peek(): Item | undefined {
    return this.size > 0 ? this.items[0] : undefined;
  }

  add(item: Item): void {
    item.order = this.added++;
    this.insert(item);
  }

  /** Takes out the earliest item. */
  remove(): void {
    const items = this.items as Item[];
    const last = items[--this.size];
    let hole = 0;
    for (let child = 1; child < this.size; child = 2 * hole + 1) {
      if (child + 1 < this.size && precedes(items[child + 1], items[child])) child++;
      if (!precedes(items[child], last)) break;
      items[hole] = items[child];
      hole = child;
    }
    items[hole] = last;
    this.items[this.size] = undefined;
  }

  /** Returns what it has removed, in no order. */
  removeWhere(unwanted: (item: Item) => boolean): Item[] {
    const items = this.items.slice(0, this.size) as Item[];
    this.items = [];
    this.size = 0;
    const removed: Item[] = [];
    for (const item of items) {
      if (unwanted(item)) removed.push(item);
      else this.insert(item);
    }
    return removed;
  }

  private insert(item: Item): void {
    const items = this.items as Item[];
    let hole = this.size++;
    for (let parent = (hole - 1) >> 1; hole > 0 && precedes(item, items[parent]); parent = (hole - 1) >> 1) {
      items[hole] = items[parent];
      hole = parent;
    }
    items[hole] = item;
  }
}
