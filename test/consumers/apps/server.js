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
const names = [...Object.keys(await import("tone-spectral")), ...Object.keys(await import("tone-spectral/dsp"))];
console.log(JSON.stringify({ touched, names }));
