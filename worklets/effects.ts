import { FILTER_ENGINE } from "../src/effects/filter-engine.js";
import { VOCODER_ENGINE } from "../src/effects/vocoder-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(FILTER_ENGINE);
registerEngine(VOCODER_ENGINE);
