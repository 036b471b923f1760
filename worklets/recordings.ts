import { PLAYER_ENGINE } from "../src/player/player-engine.js";
import { RECORDED_TEXTURE_ENGINE } from "../src/player/recorded-texture-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(PLAYER_ENGINE);
registerEngine(RECORDED_TEXTURE_ENGINE);
