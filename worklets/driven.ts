import { CONTACT_CORE } from "../src/impacts/contact-engine.js";
import { RESONATOR_CORE } from "../src/impacts/resonator-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(CONTACT_CORE);
registerEngine(RESONATOR_CORE);
