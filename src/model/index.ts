export type { NoiseModel, Recording, SoundModel, SoundModelLike, StereoImage, Transient } from "./sound-model.js";
export type { Track } from "./track.js";
