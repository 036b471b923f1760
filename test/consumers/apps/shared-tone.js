// Prints whether the package's nodes are built on the same Tone that the app imports.
import * as imported from "tone";
import { FireTexture, PartialsSynth } from "tone-spectral";

// Node gives Tone 14 as a default export only.
const Tone = Reflect.get(imported, "default") ?? imported;
const isShared = [FireTexture, PartialsSynth].every(({ prototype }) => prototype instanceof Tone.ToneAudioNode);
console.log(JSON.stringify({ version: Tone.version, isShared }));
