import { FOOTSTEP_CORE } from "../src/steps/footstep-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(FOOTSTEP_CORE);
