export type { Track } from "./track.js";
