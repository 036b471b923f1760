// Synthetic notes for the sampler. It runs in Node and in browsers.
export const RATE = 44100;

/** Harmonics of `hz` with scattered phases. `level(number, time)` gives each one's amplitude. */
export function harmonicNote(hz, seconds, count, level, { turn = 0, rate = RATE } = {}) {
  const samples = new Float32Array(Math.round(seconds * rate));
  for (let number = 1; number <= count; number++) {
    for (let i = 0; i < samples.length; i++)
      samples[i] += level(number, i / rate) * Math.sin(2 * Math.PI * ((number * hz * i) / rate + turn * number ** 2));
  }
  return samples;
}

/** It begins at once, and dies away. */
export const struckNote = (hz, seconds = 0.6, amplitude = 0.2, options = {}) =>
  harmonicNote(hz, seconds, 4, (number, time) => (amplitude / number) * Math.exp(-6 * time), options);

/** It swells over `attack` seconds, and then stays level. */
export const heldNote = (hz, seconds = 1, level = (number) => 0.2 / number, { attack = 0.01, ...options } = {}) =>
  harmonicNote(hz, seconds, 6, (number, time) => level(number) * Math.min(1, time / attack), options);

/** Appends a `smpl` chunk to a WAV file. The loop's end is its last sample. */
export function withSamplerChunk(file, note, loop = undefined) {
  const words = [0, 0, 0, note, 0, 0, 0, loop ? 1 : 0, 0, ...(loop ? [0, 0, ...loop, 0, 0] : [])];
  const bytes = new Uint8Array(file.length + 8 + 4 * words.length);
  const view = new DataView(bytes.buffer);
  bytes.set(file);
  bytes.set(new TextEncoder().encode("smpl"), file.length);
  [4 * words.length, ...words].forEach((word, i) => view.setUint32(file.length + 4 + 4 * i, word, true));
  view.setUint32(4, bytes.length - 8, true);
  return bytes;
}
