/**
 * Tells of the computer's keys, by their codes, wherever the focus is. Shortcuts and typing are left alone, and every
 * `down` is followed by an `up`.
 */
export function onHeldKeys(
  codes: readonly string[],
  { down, up }: { down(code: string): void; up(code: string): void },
  signal: AbortSignal,
): void {
  const held = new Set<string>();
  const lift = (code: string): void => void (held.delete(code) && up(code));
  const liftAll = (): void => held.forEach(lift);

  function press(event: KeyboardEvent): void {
    // While Command is down, macOS sends no keyup for other keys.
    if (event.metaKey) return liftAll();
    const isTyping = (event.target as Element).matches?.("select, textarea, input:not([type=range], [type=file])");
    if (event.ctrlKey || event.altKey || isTyping || !codes.includes(event.code)) return;
    event.preventDefault();
    if (event.repeat || held.has(event.code)) return;
    held.add(event.code);
    down(event.code);
  }
  addEventListener("keydown", press, { signal });
  addEventListener("keyup", ({ code }) => lift(code), { signal });
  // A key that is let go in another window sends no keyup here.
  addEventListener("blur", liftAll, { signal });
}
