import type { BaseContext } from "tone";
import { decodeWasm } from "../../../src/wasm/decode.js";
import { configuration } from "./configure.js";
import { SCRIPT_END, SCRIPT_START } from "../generated/linker.js";

type RawContext = BaseContext["rawContext"];

/** What the build makes of a file in worklets/. */
export interface FamilyWorklet {
  /** The code that registers the family's engines, and the chunks of code that it shares with other families. */
  chunks: string[];
  /** The WebAssembly of the kernels that they use. */
  kernels: string;
}

export const CLOSED: string = "The audio context was closed.";

/** By the text of a chunk, or by the address of the file that has them all. */
const loads: WeakMap<RawContext, Map<string, Promise<void>>> = new WeakMap();

function isNative(raw: unknown): raw is BaseAudioContext {
  return raw instanceof BaseAudioContext;
}

/** Chromium loads no worklet from the blobs of such a page, nor from the files beside it. */
function isLocalFile(): boolean {
  return globalThis.location?.protocol === "file:";
}

async function addSource(raw: RawContext, source: string): Promise<void> {
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  try {
    await raw.audioWorklet.addModule(url);
  } catch (error) {
    // Tone's default context would only copy the data into a blob again.
    if (!isLocalFile() || !isNative(raw)) throw error;
    await raw.audioWorklet.addModule(`data:text/javascript;charset=utf-8,${encodeURIComponent(source)}`);
  } finally {
    URL.revokeObjectURL(url);
  }
}

function adviceOnFailure(raw: RawContext, workletUrl: string | undefined): string {
  if (isLocalFile()) {
    const serve = "The page was opened from a file. Serve it from localhost or over https";
    return isNative(raw) || workletUrl ? `${serve}.` : `${serve}, or first call Tone.setContext(new AudioContext()).`;
  }
  return workletUrl
    ? `Check that ${workletUrl} is served. Under a content security policy, give Tone a native AudioContext, or allow blob: in script-src.`
    : "If the page has a content security policy, allow blob: in script-src and connect-src, or serve tone-spectral/worklet.js and call configure({ workletUrl }).";
}

async function addModule(raw: RawContext, source: string, workletUrl: string | undefined): Promise<void> {
  if (!raw.audioWorklet) {
    const advice =
      typeof location === "undefined"
        ? "In Node, give Tone.setContext a context made by your Web Audio package. Tone.Offline makes one without worklets."
        : "Serve the page over https or from localhost.";
    throw new Error(`AudioWorklet is not available. ${advice}`);
  }
  let onStateChange = (): void => undefined;
  // A load that is cut short by closing the context may never settle.
  const closed = new Promise<never>((_, reject) => {
    onStateChange = (): void => void (raw.state === "closed" && reject(new Error("closed")));
  });
  raw.addEventListener("statechange", onStateChange);
  onStateChange();
  try {
    await Promise.race([closed, workletUrl ? raw.audioWorklet.addModule(workletUrl) : addSource(raw, source)]);
  } catch (cause) {
    if (raw.state === "closed") throw new Error(CLOSED, { cause });
    throw new Error(`The audio worklet did not load (${cause}). ${adviceOnFailure(raw, workletUrl)}`, { cause });
  } finally {
    raw.removeEventListener("statechange", onStateChange);
  }
}

/** Loads in one script the chunks that the context has not been sent, and waits for those that are on their way. */
async function loadChunks(raw: RawContext, chunks: string[], workletUrl: string | undefined): Promise<void> {
  const loaded = loads.get(raw) ?? new Map<string, Promise<void>>();
  loads.set(raw, loaded);
  const keys = workletUrl ? [workletUrl] : chunks;
  const missing = keys.filter((key) => !loaded.has(key));
  const earlier = Promise.all(keys.map((key) => loaded.get(key)));
  if (missing.length === 0) return void (await earlier);
  const load = addModule(raw, SCRIPT_START + missing.join() + SCRIPT_END, workletUrl);
  for (const key of missing) loaded.set(key, load);
  // The next node tries again.
  load.catch(() => missing.forEach((key) => loaded.delete(key)));
  // If another family's script fails, this family sends the chunks that it was to have from there.
  await Promise.all([load, earlier.catch(() => load.then(() => loadChunks(raw, chunks, workletUrl)))]);
}

/**
 * Loads a family's code once for each context, and resolves with its kernels. Tone's own loader cannot serve: some
 * versions take only one module.
 */
export async function loadWorklet(
  raw: RawContext,
  { chunks, kernels }: FamilyWorklet,
): Promise<Uint8Array<ArrayBuffer>> {
  await loadChunks(raw, chunks, configuration.workletUrl?.toString());
  // The code may have loaded for an earlier node, while the context was still open.
  if (raw.state === "closed") throw new Error(CLOSED);
  return decodeWasm(kernels);
}

/** Older versions of Tone cannot make a worklet node on a native context. */
export function createWorkletNode(
  context: BaseContext,
  name: string,
  options: AudioWorkletNodeOptions,
): AudioWorkletNode {
  const raw: unknown = context.rawContext;
  const settings: AudioWorkletNodeOptions = { ...options, channelCountMode: "max", channelInterpretation: "discrete" };
  return isNative(raw) ? new AudioWorkletNode(raw, name, settings) : context.createAudioWorkletNode(name, settings);
}
