import { FootstepSynth } from "tone-spectral";
import { offlineRace } from "../support/offline-race.js";

function crowd(optionsFor) {
  function build() {
    for (let i = 0; i < 20; i++) new FootstepSynth({ seed: i, ...optionsFor(i) }).toDestination().start(i / 40);
  }
  return { build, seconds: 20 };
}

export default function run() {
  const { surfaces } = FootstepSynth;
  return offlineRace({
    "on stone": crowd(() => ({})),
    "on all surfaces": crowd((i) => ({ surface: surfaces[i % surfaces.length] })),
    standing: { ...crowd(() => ({ speed: 0 })), silent: true },
  });
}
