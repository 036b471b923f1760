import type { TimedHitRecipe, Level } from "../format/recipe.js";
import type { Shorthand } from "../format/shorthand.js";
import { type ReadyRecipe, share, speed } from "./ready-recipe.js";

const CAR_METRES_PER_SECOND: number = 27;
const METRES_BETWEEN_SEAMS: number = 45;
const WHEELBASE_METRES: number = 2.7;

const level = (vehicle: "jet" | "car", db: number, by: Record<string, number> = {}): Level => ({
  db,
  by: { intensity: 12, speed: 6, ...by },
  times: [vehicle],
});

/** The front wheels cross a seam in the road, and then the back ones. */
// prettier-ignore
const bump = (db: number): Shorthand<TimedHitRecipe>[] => [0, WHEELBASE_METRES].map((metres) => ({
  type: "bump",
  at: { value: metres / CAR_METRES_PER_SECOND, by: { speed: -1 } },
  level: level("car", db),
  spreadDb: 2,
  burst: { colour: [[30, -4], [70, 0], [200, -5], [600, -16], [2000, -34]], seconds: [0.03, 0.045], riseSeconds: 0.005 },
}));

/** The inside of an airliner or of a car. Its one-off is the seat-belt chime in the one, and a bump in the other. */
// prettier-ignore
export const cabin: ReadyRecipe<"speed" | "jet" | "car", "aircraft" | "car"> = {
  version: 2,
  maxPeakDb: -0.2,
  signals: { speed: speed(0.25, 1.6), jet: share(1), car: share(0) },
  presets: { aircraft: {}, car: { jet: 0, car: 1 } },
  steady: {
    drifts: { buffet: { hz: 0.25 }, surface: { hz: { value: 0.8, by: { speed: 1 } } }, throttle: { hz: 0.12 } },
    marks: [{ type: "buffet", peakOf: "buffet", level: level("jet", -30, { buffet: 3 }) }],
    beds: [
      // The rumble of the airframe, the air that rushes along its skin, and the vents.
      { colour: [[20, -6], [50, 0], [125, -2], [250, -9], [500, -22]], level: level("jet", -28, { buffet: 3 }) },
      {
        colour: [[100, -8], [250, -1], [500, 0], [1000, -3], [2000, -10], [4000, -20], [8000, -32]],
        pitch: { speed: 0.5 },
        level: level("jet", -30, { buffet: 0.5, speed: 9 }),
      },
      { colour: [[1000, -8], [3000, 0], [6000, -3], [14000, -18]], level: level("jet", -49, { speed: 0 }) },
      // The road through the suspension, the tread of the tyres, and the wind, which grows fastest with speed.
      { colour: [[20, -4], [45, 0], [125, -2], [250, -7], [500, -16], [1000, -30]], level: level("car", -26, { surface: 2.5 }) },
      { colour: [[250, -6], [800, 0], [1200, -2], [2500, -14], [6000, -32]], level: level("car", -39, { surface: 1.5, speed: 9 }) },
      { colour: [[500, -4], [1500, 0], [4000, -6], [12000, -24]], level: level("car", -48, { buffet: 3, speed: 18 }) },
    ],
    whistles: [
      // The shafts of two jet engines never turn quite alike, so they beat. The 22 blades of the nearer one's fan whine.
      { hz: { value: 88, by: { speed: 1 } }, q: 400, level: level("jet", -33), pan: -0.4 },
      { hz: { value: 89, by: { speed: 1 } }, q: 400, level: level("jet", -36), pan: 0.4 },
      { hz: { value: 22 * 88, by: { speed: 1 } }, q: 200, level: level("jet", -49), pan: -0.4 },
      // An engine's core turns nearly three times as fast as its fan.
      { hz: { value: 243, by: { speed: 1 } }, q: 400, level: level("jet", -37) },
      // The air inside a tyre resonates at a pitch that its size sets.
      { hz: 215, q: 12, level: level("car", -38, { surface: 3 }) },
      // Four cylinders fire twice in each turn, here at 2,400 turns a minute.
      { hz: { value: 80, by: { speed: 1 } }, q: 300, level: level("car", -30, { throttle: 3 }) },
    ],
  },
  rhythms: [
    {
      perSecond: { value: CAR_METRES_PER_SECOND / METRES_BETWEEN_SEAMS, by: { speed: 1 } },
      offset: 0.5,
      seconds: 0.5,
      opening: bump(-22),
    },
  ],
  oneOff: {
    seconds: 0.5,
    opening: [
      { type: "chime", level: { db: -19, times: ["jet"] }, rings: [{ hz: 587, q: 700 }, { hz: 1174, q: 500, db: -20 }] },
      ...bump(-15),
    ],
  },
};
