export { type SdifOptions, encodeSdif } from "./encode-sdif.js";
export { decodeModel, encodeModel } from "./model/model-file.js";
export { parsePartials } from "./parse-partials.js";
