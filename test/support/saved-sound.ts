// Plays a node from saved options, in a browser: for a release when it is recorded, and for today's build in the test.
import { summarise } from "./sound-summary.js";

const [SECONDS, RATE] = [2, 44100];

function play(Tone, node) {
  if (node.input) {
    // A chord of sawtooth waves, since Tone's noise differs from page to page.
    for (const frequency of [110, 277, 660])
      new Tone.Oscillator({ frequency, type: "sawtooth", volume: -18 }).connect(node).start(0.1).stop(1.1);
  } else if (node.start) node.start(0.1).stop(1.1);
  else if (node.strike) node.strike({ time: 0.1 });
  else node.triggerAttackRelease("A3", 1, 0.1);
}

export async function savedSound(Tone, Kind, options) {
  const build = () => play(Tone, new Kind(structuredClone(options)).toDestination());
  return summarise((await Tone.Offline(build, SECONDS, 2, RATE)).toArray(), RATE);
}
