// Other libraries hand out a bare context, where Tone's nodes take a Tone.Context.
import { expect } from "chai";
import { AudioContext as StandardizedContext } from "standardized-audio-context";
import { subjects } from "../subjects/index.js";

describe("a context that Tone has not wrapped", () => {
  const KINDS = {
    AudioContext: () => new AudioContext(),
    OfflineAudioContext: () => new OfflineAudioContext(2, 128, 44100),
    "standardized-audio-context": () => new StandardizedContext(),
  };

  for (const [kind, createContext] of Object.entries(KINDS)) {
    it(`is refused by every node, which names Tone.setContext: ${kind}`, () => {
      const context = createContext();
      try {
        for (const { name, create } of subjects) expect(() => create({ context }), name).to.throw(/Tone\.setContext/);
      } finally {
        void context.close?.();
      }
    });
  }
});
