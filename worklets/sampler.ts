import { SAMPLER_ENGINE } from "../src/recordings/sampler/sampler-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(SAMPLER_ENGINE);
