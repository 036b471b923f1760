import * as Tone from "tone";
import { ContactSynth, ImpactSynth } from "tone-spectral";
import { offlineRace } from "../support/offline-race.js";

const NOTES = ["C5", "E5", "G5", "C6"];

function struck(create, seconds, isDirect = false) {
  function build({ destination, rawContext }) {
    const synth = create().connect(isDirect ? rawContext.destination : destination);
    for (let i = 0; i < 8 * seconds; i++) synth.triggerAttack(NOTES[i % 4], i / 8);
  }
  return { build, seconds };
}

function rolling(material) {
  function build() {
    for (let i = 0; i < 32; i++)
      new ContactSynth({ material, size: 0.5 + i / 16, speed: 0.5 + i / 16 }).toDestination().start(0);
  }
  return { build, seconds: 10 };
}

/** Keeps Tone's destination at work, as any instrument does. */
function constant(context) {
  const source = context.createConstantSource();
  Tone.connect(source, context.destination);
  source.start(0);
}

/** The least that any worklet node costs: one that does nothing, straight into the destination. */
async function bareWorklet({ rawContext }) {
  const source = 'registerProcessor("bare", class extends AudioWorkletProcessor { process() { return true; } });';
  await rawContext.audioWorklet.addModule(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
  new AudioWorkletNode(rawContext, "bare", { outputChannelCount: [2] }).connect(rawContext.destination);
}

/** Microseconds for each strike, from the call until the audio thread has it. */
async function schedulingMicros(count) {
  const modes = Array.from({ length: 1024 }, (_, i) => ({ frequency: 100 + 15 * i, gain: 1, decay: 1 }));
  const synth = new ImpactSynth({ context: new Tone.OfflineContext(2, 0.1, 44100), modes });
  await synth.ready;
  const start = performance.now();
  for (let i = 0; i < count; i++) synth.triggerAttack(440, 1 + i / 100);
  const { queuedEvents } = await synth.status();
  const micros = (1000 * (performance.now() - start)) / count;
  synth.dispose();
  if (queuedEvents < count) throw new Error(`Only ${queuedEvents} of ${count} strikes were queued`);
  return micros;
}

export default async function run() {
  const blocks = await offlineRace({
    // Tone's envelopes need this method, which Firefox's own contexts lack.
    ...("cancelAndHoldAtTime" in AudioParam.prototype && {
      metalSynth: struck(() => new Tone.MetalSynth(), 4),
      directMetalSynth: struck(() => new Tone.MetalSynth(), 4, true),
    }),
    directGlass: struck(() => new ImpactSynth(), 60, true),
    glass: struck(() => new ImpactSynth(), 60),
    wood: struck(() => new ImpactSynth({ material: "wood" }), 60),
    metal: struck(() => new ImpactSynth({ material: "metal" }), 30),
    rollingGlass: rolling("glass"),
    rollingWood: rolling("wood"),
    empty: { build: constant, seconds: 30 },
    bare: { build: bareWorklet, seconds: 30, silent: true },
    idle: { build: () => new ImpactSynth().toDestination(), seconds: 30, silent: true },
  });
  return { ...blocks, few: await schedulingMicros(20000), many: await schedulingMicros(200000) };
}
