import type { SpectralNode as Node, SpectralNodeOptions } from "./spectral-node.js";

/** Any node that makes its own sound, and so has no input. */
export type SpectralNode<Options extends SpectralNodeOptions, Event = unknown> = Node<Options, Event>;
