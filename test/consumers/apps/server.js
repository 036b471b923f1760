// As a server-side renderer would import it. Tone probes for a browser when it loads, so it is loaded before the traps are set.
import "tone";

const touched = [];
for (const name of [
  "window",
  "document",
  "self",
  "navigator",
  "AudioContext",
  "BaseAudioContext",
  "AudioWorkletNode",
  "Blob",
  "WebAssembly",
]) {
  Object.defineProperty(globalThis, name, { get: () => void touched.push(name) });
}
const names = [];
for (const entry of ["tone-spectral", "tone-spectral/dsp", "tone-spectral/recipes"])
  names.push(...Object.keys(await import(entry)));
console.log(JSON.stringify({ touched, names }));
