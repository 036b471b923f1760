export type {
  NoiseModel,
  Recording,
  SoundModel,
  SoundModelLike,
  StereoImage,
  Transient,
} from "../../src/model/sound-model.js";
export { decodeModel, encodeModel } from "../../src/formats/model/model-file.js";
export { RecordedTexture, type RecordedTextureOptions } from "./recorded-texture.js";
export { SpectralPlayer, type SpectralPlayerOptions } from "./spectral-player.js";
export type { LayeredSources, NoteSource, SampleLayer, SampleSource, SampleSources } from "./sample-sources.js";
export { SpectralSampler, type SpectralSamplerOptions } from "./spectral-sampler.js";
