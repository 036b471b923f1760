import { impactEngine } from "../src/impacts/impact-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(impactEngine);
