export { FILTER_ENGINE, VOCODER_ENGINE } from "./definition.js";
export type { FilterEvent, FilterSignal, VocoderSignal } from "./protocol.js";
