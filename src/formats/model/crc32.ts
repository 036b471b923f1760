// CRC-32, as in zip and PNG.
import type { Task } from "../../math/task.js";

const BYTES_PER_PAUSE: number = 2 ** 19;

export function* crc32(bytes: Uint8Array): Task<number> {
  const table = Int32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
  let crc = -1;
  for (let start = 0; start < bytes.length; start += BYTES_PER_PAUSE, yield 0)
    for (let i = start; i < Math.min(bytes.length, start + BYTES_PER_PAUSE); i++)
      crc = (crc >>> 8) ^ table[(crc ^ bytes[i]) & 0xff];
  return ~crc >>> 0;
}
