import type { BaseContext } from "tone";
import { configuration } from "./configure.js";

type RawContext = BaseContext["rawContext"];

const loads: WeakMap<RawContext, Map<string, Promise<void>>> = new WeakMap();

async function addModule(raw: RawContext, source: string, workletUrl: string | undefined): Promise<void> {
  if (!raw.audioWorklet) throw new Error("AudioWorklet is not available. Serve the page over https or from localhost.");
  const url = workletUrl ?? URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  let onStateChange = (): void => undefined;
  // A load that is cut short by closing the context may never settle.
  const closed = new Promise<never>((_, reject) => {
    onStateChange = (): void => void (raw.state === "closed" && reject(new Error("closed")));
  });
  raw.addEventListener("statechange", onStateChange);
  onStateChange();
  try {
    await Promise.race([closed, raw.audioWorklet.addModule(url)]);
  } catch (cause) {
    if (raw.state === "closed") throw new Error("The audio context was closed.", { cause });
    const advice = workletUrl
      ? `Check that ${workletUrl} is served. Under a content security policy, give Tone a native AudioContext, or allow blob: in script-src.`
      : "If the page has a content security policy, allow blob: in script-src and connect-src, or serve tone-spectral/worklet.js and call configure({ workletUrl }).";
    throw new Error(`The audio worklet did not load (${cause}). ${advice}`, { cause });
  } finally {
    raw.removeEventListener("statechange", onStateChange);
    if (!workletUrl) URL.revokeObjectURL(url);
  }
}

/** Loads a script once for each context. Tone's own loader cannot serve: some versions take only one module. */
export function loadWorklet(raw: RawContext, source: string): Promise<void> {
  const workletUrl = configuration.workletUrl?.toString();
  const key = workletUrl ?? source;
  const loaded = loads.get(raw) ?? new Map<string, Promise<void>>();
  loads.set(raw, loaded);
  let load = loaded.get(key);
  if (!load) {
    loaded.set(key, (load = addModule(raw, source, workletUrl)));
    // The next node tries again.
    load.catch(() => loaded.delete(key));
  }
  return load;
}

/** Older versions of Tone cannot make a worklet node on a native context. */
export function createWorkletNode(
  context: BaseContext,
  name: string,
  options: AudioWorkletNodeOptions,
): AudioWorkletNode {
  const raw: unknown = context.rawContext;
  const settings: AudioWorkletNodeOptions = { ...options, channelCountMode: "max", channelInterpretation: "discrete" };
  return raw instanceof BaseAudioContext
    ? new AudioWorkletNode(raw, name, settings)
    : context.createAudioWorkletNode(name, settings);
}
