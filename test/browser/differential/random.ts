/** Seeded choices. Any text is a seed. */
export function seededRandom(seed: string) {
  let state = [...seed].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16777619), 2166136261);
  // Mulberry32.
  function next() {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }
  const integer = (low, high) => low + Math.floor(next() * (high - low + 1));
  return {
    integer,
    /** To four places, so that a printed score is exact. */
    between: (low, high) => Number((low + next() * (high - low)).toFixed(4)),
    chance: (probability) => next() < probability,
    pick: (choices) => choices[integer(0, choices.length - 1)],
  };
}
