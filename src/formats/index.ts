export { type SdifOptions, encodeSdif } from "./encode-sdif.js";
export { parsePartials } from "./parse-partials.js";
