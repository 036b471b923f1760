export type { NoiseModel, SoundModel, SoundModelLike, Transient } from "./sound-model.js";
export type { Track } from "./track.js";
