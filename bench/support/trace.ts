// What Chromium's trace shows of the thread that runs a context's worklets.
const RENDER = "RealtimeAudioDestinationHandler::Render";

/**
 * Traces while `during` runs. Gives the thread's blocks, and its other tasks, which hold up the next block: each with
 * its start, its own processor time and the time on the clock, in µs.
 */
export async function traceAudioThread(browser, page, during, categories = ["webaudio"]) {
  await browser.startTracing(page, { categories });
  await during();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const timed = traceEvents.filter(({ dur }) => dur);
  // Tone's idle default context renders too, on a thread of its own.
  const totals = new Map();
  for (const { name, tid, dur } of timed) if (name === RENDER) totals.set(tid, (totals.get(tid) ?? 0) + dur);
  const [[busiest]] = [...totals].sort((a, b) => b[1] - a[1]);
  const events = timed.filter(({ tid }) => tid === busiest).sort((a, b) => a.ts - b.ts || b.dur - a.dur);
  const measure = ({ name, ts, tdur, dur }) => ({ name, start: ts, micros: tdur ?? dur, clockMicros: dur });
  const blocks = events.filter(({ name }) => name === RENDER).map(measure);
  const tasks = [];
  let [end, block] = [0, 0];
  for (const event of events) {
    if (event.ts < end) continue;
    end = event.ts + event.dur;
    while (blocks[block]?.start < event.ts) block++;
    if (!(blocks[block]?.start < end)) tasks.push(measure(event));
  }
  return { blocks, tasks, events };
}
