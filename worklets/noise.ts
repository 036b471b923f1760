import { NOISE_CORE } from "../src/noise/noise-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(NOISE_CORE);
