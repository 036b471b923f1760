import * as Tone from "tone";

const HUGE = 3e38;

/**
 * Plays samples into a signal from `time`, NaN and Infinity among them. Those are made by overflow on the way, because
 * standardized-audio-context wires every buffer source to the speakers through a gain of 0, which lets NaN through.
 */
export function playInto(signal, samples, time) {
  const { context } = signal;
  const halves = [
    samples.map((sample) => (Number.isFinite(sample) ? sample / 4 : sample < 0 ? -HUGE : HUGE)),
    samples.map((sample) => (Number.isNaN(sample) ? -HUGE : 0)),
  ];
  for (const half of halves) {
    const buffer = context.createBuffer(1, half.length, context.sampleRate);
    buffer.copyToChannel(half, 0);
    const [source, amplifier] = [context.createBufferSource(), context.createGain()];
    source.buffer = buffer;
    amplifier.gain.value = 4;
    source.connect(amplifier);
    Tone.connect(amplifier, signal);
    source.start(time);
  }
}
