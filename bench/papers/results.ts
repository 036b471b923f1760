// What an experiment returns, and how it is printed.

export interface Row {
  label: string;
  published: string;
  ours: string;
  /** What `ours` must satisfy, and whether it does. A row without one is only reported. */
  rule?: string;
  passed?: boolean;
  /** Set when the published figure does not come out: why not. The rule then tests the claim that it supports. */
  differs?: string;
  /** It depends on the machine, so it stays out of the docs. */
  isTiming?: boolean;
}

export interface Result {
  title: string;
  rows: Row[];
  /** By file name. They are drawn only when called, so that the tests need not. */
  figures?: Record<string, () => string | Uint8Array>;
}

export const RATE = 44100;

export const decibels = (value, digits = 2) => `${value.toFixed(digits)} dB`;
export const whole = (value) => Math.round(value).toLocaleString("en");

export const atMost = (value, limit, rule = `at most ${limit}`) => ({ rule, passed: value <= limit });
export const atLeast = (value, limit, rule = `at least ${limit}`) => ({ rule, passed: value >= limit });
export const between = (value, low, high, rule = `${low} to ${high}`) => ({
  rule,
  passed: value >= low && value <= high,
});

export function verdict(row: Row) {
  if (row.passed === false) return "MISS";
  if (row.differs) return "not reproduced";
  return row.passed ? "ok" : "reported";
}

export function print({ title, rows }: Result) {
  const line = (label, published, ours, rest) =>
    console.log(`  ${label.padEnd(58)} ${published.padStart(11)} ${ours.padStart(12)}  ${rest}`);
  console.log(`\n${title}`);
  line("", "published", "ours", "");
  for (const row of rows) {
    line(row.label, row.published, row.ours, verdict(row) + (row.rule ? ` (${row.rule})` : ""));
    if (row.differs) console.log(`      ${row.differs}`);
  }
}

export function markdown(results: Result[]) {
  const lines = ["| Measure | Published | Ours | Must be | Result |", "|---|--:|--:|---|---|"];
  const reasons: string[] = [];
  for (const { title, rows } of results) {
    const lasting = rows.filter((row) => !row.isTiming);
    if (lasting.length > 0) lines.push(`| **${title}** | | | | |`);
    for (const row of lasting) {
      const mark = row.differs ? ` (${reasons.push(row.differs)})` : "";
      lines.push(`| ${row.label} | ${row.published} | ${row.ours} | ${row.rule ?? ""} | ${verdict(row)}${mark} |`);
    }
  }
  return [...lines, "", ...reasons.map((reason, i) => `${i + 1}. ${reason}`)].join("\n");
}
