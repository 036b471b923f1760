let misses = 0;

export const missCount = () => misses;

export function heading(title) {
  console.log(`\n${title}`);
}

const format = (value) =>
  typeof value === "number" ? String(Number(value.toPrecision(value >= 1000 ? 6 : 3))) : String(value);

/** Prints one figure. With `atLeast` or `atMost` it also says whether the figure meets that target. */
export function report(label, value, unit = "", { atLeast = -Infinity, atMost = Infinity } = {}) {
  const targets = [atLeast > -Infinity && `at least ${atLeast}`, atMost < Infinity && `at most ${atMost}`].filter(
    Boolean,
  );
  const met = value >= atLeast && value <= atMost;
  if (targets.length > 0 && !met) misses++;
  const verdict = targets.length > 0 ? `  ${met ? "ok" : "MISS"} (${targets.join(", ")})` : "";
  console.log(`  ${label.padEnd(68)} ${format(value).padStart(9)} ${unit}${verdict}`);
}
