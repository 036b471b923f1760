/**
 * The engines, analysis and file formats on `Float32Array`s, with no Tone and no browser.
 * @module tone-spectral/dsp
 */
export type { Engine, EngineDefinition, EngineInfo, EngineSetup } from "./engine/engine.js";
export type { AdsrSettings, EnvelopeCurve } from "./engine/adsr.js";
export type { PlayableEngine, SparseEvent } from "./engine/playable.js";
export type { ListenerPose } from "./engine/places/listener-pose.js";
export type { PanningModel, Place, PlaceShape, Point } from "./engine/places/place.js";
export { Renderer, type RendererOptions, type Stereo } from "./engine/renderer.js";
export type { Formant, FormantsShape, PointsShape, Shape, ShapeData, ShapeName } from "./engine/spectrum/shapes.js";
export { shapeNames } from "./engine/spectrum/shapes.js";
export type { Gains } from "./engine/bands/gains.js";
export { type Layout, layoutCentres } from "./engine/bands/layouts.js";
export * from "./noise/index.js";
export * from "./impacts/index.js";
export * from "./steps/index.js";
export * from "./textures/index.js";
export * from "./partials/index.js";
export * from "./analysis/index.js";
export * from "./recordings/index.js";
export * from "./effects/index.js";
export * from "./model/index.js";
export * from "./formats/index.js";
export * from "./papers/index.js";
