import fire from "./fire.js";
import glass from "./glass.js";
import lineBroadening from "./line-broadening.js";
import partials from "./partials.js";
import scheme from "./scheme.js";
import unified from "./unified.js";
import waveguide from "./waveguide.js";
import windowVariance from "./window-variance.js";

/** Each takes `quick`, which cuts down the seeds and seconds but keeps the rules. */
export const EXPERIMENTS = {
  waveguide,
  "line-broadening": lineBroadening,
  glass,
  scheme,
  fire,
  unified,
  "window-variance": windowVariance,
  partials,
};
