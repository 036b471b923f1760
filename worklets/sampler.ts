import { SAMPLER_CORE } from "../src/recordings/sampler-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(SAMPLER_CORE);
