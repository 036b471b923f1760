import { IMPACT_ENGINE, Renderer, impactStrike } from "../../src/index.js";
import { pointAt } from "../../test/support/binaural.js";
import { startedTexture } from "../../test/support/textures.js";
import { heading, report } from "../support/report.js";
import { BLOCK_MICROS, blockOf, race } from "../support/timing.js";

const river = (points) => ({
  along: Array.from({ length: points }, (_, i) => [(2000 * i) / (points - 1) - 1000, 0, Math.sin(i) - 4]),
});

/** For ten minutes, the listener walks at 1.4 m/s and turns by so many degrees a second. */
function walking(renderer, degreesPerSecond) {
  for (let time = 0; time < 600; time += 0.1)
    renderer.setListener({ position: [1.4 * time, 0, 0], forward: pointAt(degreesPerSecond * time) }, time, true);
  return renderer;
}

function bells(isPlaced) {
  const renderer = new Renderer(IMPACT_ENGINE);
  const modes = Array.from({ length: 16 }, (_, i) => ({ frequency: 200 + 361.7 * i, gain: 0.01, decay: 1000 }));
  for (let i = 0; i < 30; i++) renderer.send(impactStrike({ modes, place: isPlaced ? pointAt(12 * i, 5) : null }));
  return renderer;
}

export default async function () {
  heading("Places in Node");
  const rain = (place) => startedTexture("rain", {}, { place });
  const renderers = {
    "rain with no place": rain(null),
    "at a point": rain({ at: [1, 0, -2] }),
    "in a ball of 1 m": rain({ at: [1, 0, -2], radius: 1 }),
    "in a ball of 1 km": rain({ at: [1, 0, -2], radius: 1000 }),
    "all round": rain("around"),
    "along 2 points, walking": walking(rain(river(2)), 0),
    "along 1,000 points, walking": walking(rain(river(1000)), 0),
    "along 2 points, walking and turning": walking(rain(river(2)), 180),
    "30 ringing strikes with no place": bells(false),
    "each at its own point": bells(true),
  };
  const blocks = Object.entries(renderers).map(([name, renderer]) => [name, blockOf(renderer)]);
  for (const [name, micros] of Object.entries(race(Object.fromEntries(blocks), { turns: 15, millis: 30 })))
    report(name, (100 * micros) / BLOCK_MICROS, "% of real time");
}
