import { PLAYER_CORE } from "../src/recordings/player-engine.js";
import { RECORDED_TEXTURE_CORE } from "../src/recordings/recorded-texture-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(PLAYER_CORE);
registerEngine(RECORDED_TEXTURE_CORE);
