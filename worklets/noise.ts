import { NOISE_ENGINE } from "../src/bands/noise-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(NOISE_ENGINE);
