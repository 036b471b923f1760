// The recording that version-2.tsm holds, beside the parts of version-1.ts. Never write that file again.
const SAMPLE_RATE = 8000;

/** A steady tone, and from 0.1 s a chirp that dies away. */
const channel = (hz) =>
  Float32Array.from({ length: 0.4 * SAMPLE_RATE }, (_, i) => {
    const since = i / SAMPLE_RATE - 0.1;
    const chirp = since < 0 ? 0 : Math.exp(-12 * since) * Math.sin(2 * Math.PI * (900 + 2000 * since) * since);
    return 0.1 * Math.sin((2 * Math.PI * hz * i) / SAMPLE_RATE) + 0.5 * chirp;
  });

export const VERSION_2_RECORDING = {
  sampleRate: SAMPLE_RATE,
  channels: [channel(220), channel(330)],
  onsets: [0.1],
  frameSeconds: 0.046,
  isNoisy: true,
};
