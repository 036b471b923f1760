import { PARTIALS_CORE } from "../src/partials/partials-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(PARTIALS_CORE);
