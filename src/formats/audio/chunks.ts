// Finds the chunks of a file, whatever their names, and whether or not their writer padded them as it should.
import { leadingText } from "../file-kinds.js";

export interface Chunk {
  name: string;
  start: number;
  size: number;
}

/** How one kind of file writes its chunks. */
export interface ChunkFormat {
  first: number;
  headerBytes: number;
  /** Chunks should begin at multiples of this. */
  alignment: number;
  /** The size of the body of the chunk that begins at a byte. */
  sizeAt(at: number): number;
}

const MAX_CHUNKS: number = 10000;
const MAX_PLACES: number = 1024;
const ZEROS_PER_STEP: number = 4096;

export function nameAt(view: DataView, at: number): string {
  return at + 4 > view.byteLength ? "" : leadingText(new Uint8Array(view.buffer, view.byteOffset + at, 4));
}

/** A chunk takes in the rest of the file if its size is too large, or is 0 where samples follow. */
function chunkAt(view: DataView, at: number, format: ChunkFormat): Chunk {
  const [name, stated, start] = [nameAt(view, at), format.sizeAt(at), at + format.headerBytes];
  const rest = view.byteLength - start;
  const isUnfinished =
    stated === 0 &&
    /data|SSND/.test(name) &&
    !/^(LIST|[iI][dD]3[ \0]|cue |smpl|fmt |data|COMM)$/.test(nameAt(view, start));
  return { name, start, size: isUnfinished || stated < 0 ? rest : Math.min(stated, rest) };
}

/** Where a chunk may begin after any zeros at a byte. Its header may itself begin with some. */
function afterZeros(view: DataView, at: number, { headerBytes }: ChunkFormat): number[] {
  const limit = Math.min(view.byteLength, at + ZEROS_PER_STEP);
  let end = at;
  while (end < limit && view.getUint8(end) === 0) end++;
  if (end === limit) return [end - headerBytes];
  return Array.from({ length: headerBytes }, (_, zeros) => end - zeros);
}

/**
 * All that may be a chunk, in the file's order. Programs leave out the padding, pad with any byte, and leave zeros
 * between chunks, and names need not be text, so every such place is tried. A wrong one yields a name that nobody seeks.
 */
export function listChunks(view: DataView, format: ChunkFormat): Chunk[] {
  const chunks: Chunk[] = [];
  const places = [format.first];
  while (places.length > 0 && chunks.length < MAX_CHUNKS) {
    const at = places.shift() as number;
    if (at + format.headerBytes > view.byteLength) break;
    const chunk = chunkAt(view, at, format);
    chunks.push(chunk);
    const end = chunk.start + chunk.size;
    const padded = Math.ceil(end / format.alignment) * format.alignment;
    // After one chunk that lacks its padding, those that have theirs lie off the grid too.
    const paddedBySize = chunk.start + Math.ceil(chunk.size / format.alignment) * format.alignment;
    const isBlank = chunk.size === 0 && chunk.name === "\0\0\0\0";
    for (const next of [...afterZeros(view, at, format), ...(isBlank ? [] : [end, padded, paddedBySize])])
      if (next > at && !places.includes(next)) places.push(next);
    places.sort((a, b) => a - b).splice(MAX_PLACES);
  }
  return chunks;
}
