// Stand-ins for a recording, rendered by the package.
import * as Tone from "tone";
import { FireTexture, ImpactSynth, PartialsSynth } from "tone-spectral";

export const EXAMPLE_NAMES = ["campfire", "bell", "voice"] as const;
export type ExampleName = (typeof EXAMPLE_NAMES)[number];

const EXAMPLES: Record<ExampleName, (context: Tone.BaseContext) => unknown> = {
  campfire: (context) => new FireTexture({ context, seed: 1 }).toDestination().start(0),
  bell: (context) => new ImpactSynth({ context, seed: 1, preset: "churchBell" }).toDestination().strike({ time: 0.05 }),
  voice(context) {
    const voice = new PartialsSynth({ context, seed: 1, preset: "choir" })
      .toDestination()
      .triggerAttackRelease("A3", 3, 0);
    voice.spectrum.morph.rampTo(1, 3, 0);
  },
};

export function renderExample(name: ExampleName): Promise<Tone.ToneAudioBuffer> {
  const context = new Tone.OfflineContext(1, 4, 44100);
  EXAMPLES[name](context);
  return context.render();
}
