import * as Tone from "tone";
import { ImpactSynth } from "tone-spectral";
import { subjects } from "../../test/browser/subjects/index.js";
import { offlineRace } from "../support/offline-race.js";

/** Until the audio thread has them all. */
async function schedulingMillis(count) {
  const synth = new ImpactSynth({ context: new Tone.OfflineContext(1, 0.1, 44100) });
  await synth.ready;
  const start = performance.now();
  for (let strike = 0; strike < count; strike++) synth.triggerAttack(440, (strike * 7919) % count);
  const { queuedEvents } = await synth.status();
  const elapsed = performance.now() - start;
  synth.dispose();
  if (queuedEvents < count) throw new Error(`Only ${queuedEvents} of ${count} strikes arrived`);
  return elapsed;
}

export default async function () {
  await schedulingMillis(20000);
  const scheduling = { few: await schedulingMillis(20000), many: await schedulingMillis(200000) };
  const tails = {};
  for (const { name, create, play } of subjects) {
    const graph = (start, silent = false) => ({
      build: () => start(create({ seed: 1 }).toDestination()),
      seconds: 10,
      silent,
    });
    const again = (node) => Array.from({ length: 10 }, (_, second) => play(node, second, 0.99));
    tails[name] = await offlineRace(
      {
        sounding: graph(again),
        // Each gain is a denormal number, or makes them.
        faint: graph((node) => again(node.setGains((_, band) => 10 ** -(30 + (band % 14)), 0)), true),
        ended: graph((node) => play(node, 0, 0.05)),
      },
      2,
    );
  }
  return { scheduling, tails };
}
