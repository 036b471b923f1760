/**
 * The Tone.js nodes.
 * @module tone-spectral
 */
export type { Gains } from "../src/engine/bands/gains.js";
export type { Layout } from "../src/engine/bands/layouts.js";
export type { EnvelopeCurve } from "../src/engine/adsr.js";
export type { Formant, FormantsShape, PointsShape, Shape, ShapeName } from "../src/engine/spectrum/shapes.js";
export { shapeNames } from "../src/engine/spectrum/shapes.js";
export type { PanningModel, Place, PlaceShape, Point } from "../src/engine/places/place.js";
export type { ProcessorStatus } from "../worklets/host/messages.js";
export { type Configuration, configure } from "./host/processor/configure.js";
export type { NoteEnvelope, NoteEnvelopeOptions } from "./host/options/note-envelope.js";
export type { PartialOptions } from "./host/options/options.js";
export type { PlaceOptions } from "./host/places/node-place.js";
export type { SpectralEffect, SpectralEffectOptions } from "./host/spectral-effect.js";
export type { SpectralNodeOptions } from "./host/spectral-node.js";
export type { SpectralNode } from "./host/public-node.js";
export type { SpectralSource, SpectralSourceOptions } from "./host/spectral-source.js";
export type { Peak, Spectrum } from "./host/signals/spectrum.js";
export type { PeakOptions, SpectrumOptions } from "./host/options/spectrum-options.js";
export * from "./noise/index.js";
export * from "./impacts/index.js";
export * from "./steps/index.js";
export * from "./textures/index.js";
export * from "./partials/index.js";
export * from "./recordings/index.js";
export * from "./effects/index.js";
export * from "./analysis/index.js";
