// Banks of oscillators, as additive synthesis is usually done. Each function renders the next block.
import { BLOCK, RATE } from "../support/timing.js";

const TABLE_SIZE = 16384;

function sounding(render, output) {
  render();
  if (!output.some((sample) => Math.abs(sample) > 1e-6)) throw new Error("An oscillator bank was silent");
  return render;
}

/** Rodet and Depalle's oscillator: frequency and amplitude in straight lines, and one table lookup for each sample. */
export function tableBank(frequencies, isGliding) {
  const table = Float32Array.from({ length: TABLE_SIZE }, (_, i) => Math.sin((2 * Math.PI * i) / TABLE_SIZE));
  const steps = Int32Array.from(frequencies, (hz) => (hz / RATE) * 2 ** 32);
  const phases = new Int32Array(steps.length);
  const output = new Float32Array(BLOCK);
  let direction = 1;
  function steady() {
    output.fill(0);
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i];
      let phase = phases[i];
      for (let n = 0; n < BLOCK; n++, phase = (phase + step) | 0) output[n] += 0.01 * table[phase >>> 18];
      phases[i] = phase;
    }
  }
  function gliding() {
    output.fill(0);
    direction = -direction;
    for (let i = 0; i < steps.length; i++) {
      let step = steps[i];
      let phase = phases[i];
      let amplitude = 0.01;
      const slope = direction * (step >> 20);
      for (let n = 0; n < BLOCK; n++) {
        output[n] += amplitude * table[phase >>> 18];
        phase = (phase + step) | 0;
        step = (step + slope) | 0;
        amplitude += 1e-6;
      }
      phases[i] = phase;
    }
  }
  return sounding(isGliding ? gliding : steady, output);
}

/** Eight vectors at a time hide the latency of the recursion. */
const VECTORS = [0, 1, 2, 3, 4, 5, 6, 7];
const each = (line) => VECTORS.map(line).join("\n");

// y[n] = 2 cos(w) y[n-1] - y[n-2], the cheapest there is: the amplitude lives in the state, and nothing can glide.
const RECURSION = `export function run(end: usize): void {
  memory.fill(0, 0, ${16 * BLOCK});
  for (let at: usize = 4096; at < end; at += ${48 * VECTORS.length}) {
    ${each((v) => `let a${v} = v128.load(at, ${48 * v}), b${v} = v128.load(at, ${48 * v + 16}), c${v} = v128.load(at, ${48 * v + 32});`)}
    for (let n: usize = 0; n < ${16 * BLOCK}; n += 32) {
      ${each((v) => `a${v} = f32x4.sub(f32x4.mul(c${v}, b${v}), a${v});`)}
      v128.store(n, ${VECTORS.reduce((sum, v) => `f32x4.add(${sum}, a${v})`, "v128.load(n)")});
      ${each((v) => `b${v} = f32x4.sub(f32x4.mul(c${v}, a${v}), b${v});`)}
      v128.store(n, ${VECTORS.reduce((sum, v) => `f32x4.add(${sum}, b${v})`, "v128.load(n, 16)")}, 16);
    }
    ${each((v) => `v128.store(at, a${v}, ${48 * v}); v128.store(at, b${v}, ${48 * v + 16});`)}
  }
  for (let n: usize = 0; n < ${BLOCK}; n++)
    store<f32>(2048 + (n << 2), load<f32>(n << 4) + load<f32>(n << 4, 4) + load<f32>(n << 4, 8) + load<f32>(n << 4, 12));
}`;

/** Steady two-pole recursions in WebAssembly SIMD. */
export async function recursiveBank(frequencies) {
  const asc = await import("assemblyscript/asc");
  const options = { optimizeLevel: 3, enable: "simd", runtime: "stub", initialMemory: 8 };
  const { binary, error, stderr } = await asc.compileString(RECURSION, options);
  if (error) throw new Error(stderr.toString());
  const { run, memory } = (await WebAssembly.instantiate(binary)).instance.exports;
  const state = new Float32Array(memory.buffer, 4096);
  frequencies.forEach((hz, i) => {
    const at = 12 * (i >> 2) + (i & 3);
    state[at + 4] = 0.01 * Math.sin((2 * Math.PI * hz) / RATE);
    state[at + 8] = 2 * Math.cos((2 * Math.PI * hz) / RATE);
  });
  return sounding(() => run(4096 + 12 * frequencies.length), new Float32Array(memory.buffer, 2048, BLOCK));
}
