import { CONTACT_ENGINE } from "../src/impacts/contact-engine.js";
import { RESONATOR_ENGINE } from "../src/impacts/resonator-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(CONTACT_ENGINE);
registerEngine(RESONATOR_ENGINE);
