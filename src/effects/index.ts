export { FILTER_ENGINE, VOCODER_ENGINE } from "./definition.js";
export type { FilterEvent } from "./protocol.js";
export type { FilterSignal, VocoderSignal } from "./protocol.js";
