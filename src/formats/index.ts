export { type SdifOptions, encodeSdif } from "./partials/encode-sdif.js";
export { decodeModel, encodeModel } from "./model/model-file.js";
export { parsePartials } from "./partials/parse-partials.js";
export { type DecodedAudio, decodeAudio } from "./audio/decode-audio.js";
export { type WavOptions, type WavSource, encodeWav } from "./audio/encode-wav.js";
