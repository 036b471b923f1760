/** Models of a sine at 440 Hz, which a sampler holds or lets die away. */
export const STEADY_NOTE = {
  duration: 1,
  pitch: 440,
  tracks: [{ times: [0, 1], frequencies: [440, 440], amplitudes: [0.05, 0.05] }],
};

const times = Array.from({ length: 41 }, (_, index) => index / 40);
export const DYING_NOTE = {
  duration: 1,
  pitch: 440,
  tracks: [{ times, frequencies: times.map(() => 440), amplitudes: times.map((time) => 0.2 * Math.exp(-6 * time)) }],
};

/** A file that arrives, or fails, when it is told to. */
export function slowFile(bytes) {
  let arrive, fail;
  const arrived = new Promise((resolve, reject) => {
    arrive = () => resolve(bytes.buffer);
    fail = () => reject(new Error("The connection was lost."));
  });
  arrived.catch(() => undefined);
  return { file: { size: bytes.length, arrayBuffer: () => arrived }, arrive, fail };
}
