import { IMPACT_CORE } from "../src/impacts/impact-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(IMPACT_CORE);
