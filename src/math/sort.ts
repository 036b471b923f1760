// A stable bottom-up merge sort that can pause, which `Array.sort` cannot.
import type { Task } from "./task.js";

const MOVES_PER_PAUSE: number = 2 ** 16;

/** Merges each two runs of `width` in `[start, end)`. */
function merge(from: Int32Array, to: Int32Array, keys: Float64Array, width: number, start: number, end: number): void {
  for (let first = start; first < end; first += 2 * width) {
    const middle = Math.min(end, first + width);
    const last = Math.min(end, middle + width);
    for (let at = first, low = first, high = middle; at < last; at++) {
      let isLow = high === last;
      if (!isLow && low < middle) {
        const gap = keys[2 * from[low]] - keys[2 * from[high]];
        isLow = gap < 0 || (gap === 0 && keys[2 * from[low] + 1] <= keys[2 * from[high] + 1]);
      }
      to[at] = isLow ? from[low++] : from[high++];
    }
  }
}

/** Returns a copy in rising order of `key`, and then of `secondKey`. */
export function* sortInSteps<Item>(
  items: readonly Item[],
  key: (item: Item) => number,
  secondKey: (item: Item) => number = () => 0,
): Task<Item[]> {
  const { length } = items;
  const keys = new Float64Array(2 * length);
  let [from, to] = [new Int32Array(length), new Int32Array(length)];
  for (let i = 0; i < length; i++) {
    keys[2 * i] = key(items[i]);
    keys[2 * i + 1] = secondKey(items[i]);
    from[i] = i;
    if (i % 4096 === 0) yield 0;
  }
  for (let width = 1; width < length; width *= 2, [from, to] = [to, from]) {
    const step = Math.max(MOVES_PER_PAUSE, 2 * width);
    for (let start = 0; start < length; start += step, yield 0)
      merge(from, to, keys, width, start, Math.min(length, start + step));
  }
  return items.map((_, i) => items[from[i]]);
}
