import { FILTER_CORE } from "../src/effects/filter-engine.js";
import { VOCODER_CORE } from "../src/effects/vocoder-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(FILTER_CORE);
registerEngine(VOCODER_CORE);
