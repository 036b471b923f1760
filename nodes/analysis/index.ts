export type { Track } from "../../src/analysis/track.js";
export { type SdifOptions, encodeSdif } from "../../src/formats/encode-sdif.js";
export { parsePartials } from "../../src/formats/parse-partials.js";
