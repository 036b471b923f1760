// For pages that play live: one holds a scene, and another its control, a worklet that only spins.
import * as Tone from "tone";

const sleep = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));

const SPINNER = `registerProcessor("spinner", class extends AudioWorkletProcessor {
  turns = 100000;
  state = 1;
  constructor() {
    super();
    this.port.onmessage = ({ data }) => (this.turns = Math.round(this.turns * data));
  }
  process(_, [[output]]) {
    let { state } = this;
    for (let i = 0; i < this.turns; i++) state = (Math.imul(state, 1103515245) + 12345) & 0x3fffffff;
    output.fill((this.state = state) * 1e-12);
    return true;
  }
});`;

let live, spinner;

/** It is left suspended, on a live context with the browser's default latency. */
async function startContext(build) {
  await Tone.getContext().rawContext.suspend();
  live = new AudioContext({ sampleRate: 44100 });
  await live.resume();
  await build();
  await sleep(3);
  await live.suspend();
}

export const startLive = (build) =>
  startContext(() => {
    Tone.setContext(live);
    return build(Tone.getContext());
  });

export const startControl = () =>
  startContext(async () => {
    await live.audioWorklet.addModule(URL.createObjectURL(new Blob([SPINNER], { type: "text/javascript" })));
    (spinner = new AudioWorkletNode(live, "spinner")).connect(live.destination);
  });

export const scaleControl = (factor) => spinner.port.postMessage(factor);
export const suspend = () => live.suspend();
/** The counts come late, and starting the device may leave a gap of its own. */
export const resume = () => live.resume().then(() => sleep(2));
/** NaN where the browser does not count them. */
export const underruns = () => live.playbackStats?.underrunEvents ?? NaN;
