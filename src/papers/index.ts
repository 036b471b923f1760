export { type SubbandDesignOptions, designSubbandModel } from "./design-subband-model.js";
export { type BroadenedLineOptions, renderBroadenedLine } from "./line-broadening.js";
export { type BandMethod, type RenderBandsOptions, renderBands } from "./render-bands.js";
export { SubbandFilter } from "./subband-filter.js";
export type { SubbandCoefficient, SubbandModel } from "./subband-model.js";
