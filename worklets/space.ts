import type { AutomationCall } from "../src/engine/automation.js";
import { Listener } from "../src/engine/places/listener.js";
import { MixMember } from "../src/synthesis/space/masking/mix-member.js";
import { Mixes } from "../src/synthesis/space/masking/mix.js";
import { createSpace } from "../src/synthesis/space/spatialiser.js";
import { LISTENER } from "./host/messages.js";
import { globals, registerOnce, scope } from "./host/scope.js";

const listener: Listener = new Listener();
let mixes: Mixes | undefined;

/** It renders nothing. Its port takes the listener's automation once for all the engines on a context. */
class ListenerProcessor extends globals.AudioWorkletProcessor {
  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<AutomationCall[]>): void => {
      // Reading lets go of past calls, even while no engine has a place.
      listener.read({ frame: globals.currentFrame });
      for (const call of data) listener.automate(call);
      // An offline render waits for the answer to an empty list.
      if (data.length === 0) this.port.postMessage(null);
    };
  }

  process(): boolean {
    return false;
  }
}

registerOnce(LISTENER, ListenerProcessor);
scope.createSpace = (setup, hasIndependentSides) =>
  createSpace(
    setup,
    listener,
    hasIndependentSides,
    (_, space) => new MixMember(setup, space, (mixes ??= new Mixes(setup.sampleRate))),
  );
