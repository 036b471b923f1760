import { IMPACT_ENGINE } from "../src/impacts/impact-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(IMPACT_ENGINE);
