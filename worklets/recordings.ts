import { PLAYER_ENGINE } from "../src/recordings/player/player-engine.js";
import { RECORDED_TEXTURE_ENGINE } from "../src/recordings/texture/recorded-texture-engine.js";
import { registerEngine } from "./host/processor.js";

registerEngine(PLAYER_ENGINE);
registerEngine(RECORDED_TEXTURE_ENGINE);
