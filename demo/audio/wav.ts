/** A 16-bit stereo WAV file from pieces of interleaved samples. */
export function encodeWav(pieces: Float32Array[], sampleRate: number): ArrayBuffer {
  const dataBytes = 2 * pieces.reduce((sum, piece) => sum + piece.length, 0);
  const view = new DataView(new ArrayBuffer(44 + dataBytes));
  const header = [
    "RIFF",
    36 + dataBytes,
    "WAVE",
    "fmt ",
    16,
    0x20001,
    sampleRate,
    4 * sampleRate,
    0x100004,
    "data",
    dataBytes,
  ];
  header.forEach((field, index) => {
    if (typeof field === "number") view.setUint32(4 * index, field, true);
    else new Uint8Array(view.buffer).set(new TextEncoder().encode(field), 4 * index);
  });
  let at = 42;
  for (const piece of pieces) {
    for (const sample of piece) view.setInt16((at += 2), Math.round(32767 * Math.max(-1, Math.min(1, sample))), true);
  }
  return view.buffer;
}
