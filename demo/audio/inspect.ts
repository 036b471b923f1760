import * as Tone from "tone";

let silentContext: Tone.OfflineContext | undefined;

/** Reads from a node that is made on a context which needs no click, and never sounds. */
export function inspect<Node extends Tone.ToneAudioNode, Result>(
  create: (context: Tone.BaseContext) => Node,
  read: (node: Node) => Result,
): Result {
  const node = create((silentContext ??= new Tone.OfflineContext(2, 0.01, 44100)));
  try {
    return read(node);
  } finally {
    node.dispose();
  }
}
