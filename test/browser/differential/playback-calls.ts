// The calls that set a player's rate and loop.

const RATES = [0.5, 1, 2];

function rateCall(random, rate) {
  const setting = { options: { playbackRate: rate }, effect: { playback: { rate } } };
  if (random.chance(0.5)) return { path: "node.playbackRate.value", value: rate, setting };
  return { path: "node.set", args: [setting.options], setting };
}

const loopCall = (loop) => ({
  path: "node.loop",
  value: loop,
  setting: { options: { loop }, effect: { playback: { loop } } },
});

/** The points lie in the middles of steps. An end of 0 stands for the end of the recording. */
function loopPointsCall(random) {
  const loopStart = 0.1 + 0.2 * random.integer(0, 5);
  const args = [loopStart, random.chance(0.2) ? 0 : loopStart + 0.2 * random.integer(1, 3)].map((point) =>
    Number(point.toFixed(1)),
  );
  const options = { loopStart: args[0], loopEnd: args[1] };
  return { path: "node.setLoopPoints", args, setting: { options, effect: { playback: options } } };
}

/** Gives the rate that a score begins with, and the calls. */
export function planPlayback(random, has) {
  const rate = has.rate ? random.pick([0.5, 2]) : 1;
  const calls = has.rate ? [rateCall(random, rate)] : [];
  if (has.looping) calls.push(loopPointsCall(random), loopCall(true));
  // The reference does not know what a change does to a duration, or to a sound that is running out.
  if (has.durations) return { rate, calls };
  for (const from of [0.3, 1.3]) {
    const at = (call) => ({ ...call, seconds: random.between(from, from + 0.8) });
    if (has.rateChanges) calls.push(at(rateCall(random, random.pick(RATES))));
    if (has.looping && has.loopChanges) calls.push(at(loopCall(from > 1)));
  }
  return { rate, calls };
}
