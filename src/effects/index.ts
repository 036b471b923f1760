export { FILTER_ENGINE, VOCODER_ENGINE } from "./definitions.js";
export type { FilterSignal, VocoderSignal } from "./protocol.js";
