import { NOISE_ENGINE } from "../src/noise/noise-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(NOISE_ENGINE);
