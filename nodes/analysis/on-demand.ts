// What is fetched only when a file needs it. The build bundles it apart, so it must not reach Tone or the configuration.
export { partialsParsing } from "../../src/formats/partials/parse-partials.js";
export { analyzeLoaded, decodeLoaded } from "./analyze-loaded.js";
