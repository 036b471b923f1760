// Weighs what our node and Tone did with one score.

/**
 * `ours` and `tones` hold each aspect's departure from the reference, if it has one. `faults` are those that apply to
 * the score. Gives a line for each failure, and the faults that excuse a departure which Tone was seen to make.
 */
export function judge(twin, ours, tones, faults) {
  const found = (departures) => Object.entries(departures).filter(([, departure]) => departure);
  const failures = found(ours).map(([aspect, departure]) => `${twin.node}: ${aspect}: ${departure}`);
  const excuses = new Set();
  for (const [aspect, departure] of found(tones)) {
    const reasons = faults.filter(({ spoils }) => spoils?.includes(aspect) ?? true);
    if (reasons.length === 0) failures.push(`Tone.${twin.tone}, for no listed reason: ${aspect}: ${departure}`);
    for (const reason of reasons) excuses.add(reason);
  }
  return { failures, excuses: [...excuses] };
}
