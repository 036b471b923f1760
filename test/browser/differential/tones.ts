// The test tones, and the meter that tells them apart.

/** Low, since renders are many. The clock then runs in windows of 8 ms, so that ticks can arrive after a halt. */
export const SAMPLE_RATE = 16000;
export const BLOCK_SECONDS = 128 / SAMPLE_RATE;
export const FRAME_SECONDS = 0.016;

/** Whole bins of a frame, four apart, so that none leaks into another. */
export const NOTE_PITCHES = [1000, 1250, 1500, 1750];
export const ALL_PITCHES = [...NOTE_PITCHES, ...NOTE_PITCHES.map((hz) => 2 * hz)];

/** The peak of a silence. */
export const SILENT = 1e-5;

const kernels = new Map();

/** A windowed cosine and sine. They are kept, since a run measures millions of frames. */
function kernelFor(length, cyclesPerSample) {
  const key = length + cyclesPerSample;
  if (!kernels.has(key)) {
    const windowed = (wave) =>
      Float64Array.from(
        { length },
        (_, i) => (1 - Math.cos((2 * Math.PI * i) / length)) * wave(2 * Math.PI * cyclesPerSample * i),
      );
    kernels.set(key, [windowed(Math.cos), windowed(Math.sin)]);
  }
  return kernels.get(key);
}

/** The amplitude of a sinusoid over the whole of `samples`, through a Hann window. */
export function amplitudeAt(samples, hz, sampleRate = SAMPLE_RATE) {
  const [cosine, sine] = kernelFor(samples.length, hz / sampleRate);
  let [real, imaginary] = [0, 0];
  for (let i = 0; i < samples.length; i++) {
    real += samples[i] * cosine[i];
    imaginary += samples[i] * sine[i];
  }
  return (2 * Math.hypot(real, imaginary)) / samples.length;
}
