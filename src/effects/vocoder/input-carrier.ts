import type { EngineSetup } from "../../engine/engine.js";
import { clamp } from "../../math/scalars.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { Floats } from "../../wasm/heap.js";
import type { SpeechLevels } from "./envelope-followers.js";
import type { Tape } from "../input/input-history.js";
import { sharedTable } from "../../synthesis/frames/transform.js";
import type { VocoderFrames } from "./vocoder-stft.js";

/** A carrier's bands are raised until they lie this far under its strongest: 55 dB. */
const WEAKEST_SHARE: number = 3e-6;
/** Below this mean square, -46 dBFS, a carrier is no longer raised, so that a note's release is heard. */
const FULL_POWER: number = 2.5e-5;
/** The carrier's levels rise at once, and fall over this long, so that the beats of a chord are not ironed out. */
const FALL_SECONDS: number = 0.03;
/** Between these, the carrier gives up half of its power to the noise, which is what sibilants are made of. */
const VOICED_HZ: number = 3500;
const SIBILANT_HZ: number = 7000;

/** Evens out the sound at the vocoder's second input, and gives it the levels of the speech. */
export class InputCarrier {
  /** For each side, overlapped frames. The first hop is whole. */
  readonly outputs: readonly Floats[];
  /** For each side and band, the share of the speech's power that is left to the noise. */
  readonly unmet: readonly Float64Array[];
  /** Hops until `outputs` is all zeros. */
  private tailHops: number = 0;

  private readonly levels: readonly Float64Array[];
  private readonly row: Float64Array;
  private readonly voiced: Float64Array;
  private readonly smooth: (from: Float64Array, to: Float64Array) => void;
  private readonly shaper: EnvelopeKernels;
  private readonly binsHz: Floats;
  private readonly equaliser: Floats;
  private readonly gains: Floats;
  private readonly kept: number;
  private revision: number = -1;

  constructor(
    private readonly setup: EngineSetup<"noise">,
    private readonly frames: VocoderFrames,
    private readonly tape: Tape,
    private readonly speech: SpeechLevels,
  ) {
    const { memory, sampleRate, bands } = setup;
    const { scale, size, hop, transform } = frames;
    this.outputs = [0, 1].map(() => memory.floats(size));
    this.unmet = [0, 1].map(() => scale.createRow().fill(1));
    this.levels = [0, 1].map(() => scale.createRow());
    this.row = scale.createRow();
    this.voiced = scale.centresHz.map((hz) => 1 - clamp((hz - VOICED_HZ) / (SIBILANT_HZ - VOICED_HZ), 0, 1) / 2);
    this.smooth = scale.smoother(0.15, 180);
    this.shaper = envelopeKernels(memory, bands);
    this.binsHz = sharedTable(memory, "bins", transform.bins, (bin) => (bin * sampleRate) / size);
    this.equaliser = memory.floats(transform.bins);
    this.gains = memory.floats(transform.bins);
    this.kept = Math.exp(-hop / sampleRate / FALL_SECONDS);
  }

  get isSilent(): boolean {
    return this.tailHops === 0;
  }

  /** Moves on by a hop, after the speech has. */
  next(): void {
    const { tape, speech, outputs } = this;
    const { size, hop, overlapAdd } = this.frames;
    const isHeard = tape.quietFor < size && !speech.isSilent;
    if (!isHeard && this.isSilent) return;
    this.tailHops = isHeard ? size / hop : this.tailHops - 1;
    if (isHeard) this.equalise();
    const isMono = speech.isMono && tape.monoFor >= size;
    for (let side = 0; side < 2; side++) {
      outputs[side].data.copyWithin(0, hop, size).fill(0, size - hop);
      if (!isHeard) {
        this.unmet[side].fill(1);
        this.levels[side].fill(0);
        continue;
      }
      if (side === 0 || !isMono) this.shape(side);
      else {
        this.unmet[1].set(this.unmet[0]);
        this.levels[1].set(this.levels[0]);
      }
      overlapAdd.add(outputs[side], 0);
    }
  }

  /** Leaves one side's frame in the transform. */
  private shape(side: number): void {
    const { frames, row, voiced, kept } = this;
    const { count, widths } = frames.scale;
    const levels = this.levels[side];
    const unmet = this.unmet[side];
    const wanted = this.speech.coarse[side];
    frames.analyse(this.tape, side, row);
    this.smooth(row, row);
    let strongest = 0;
    let power = 0;
    for (let band = 0; band < count; band++) {
      levels[band] = Math.max(row[band], row[band] + (levels[band] - row[band]) * kept);
      strongest = Math.max(strongest, levels[band]);
      power += levels[band] * widths[band];
    }
    const presence = power / (power + FULL_POWER);
    const yielded = Math.min(1, this.setup.signals.noise.value ** 2);
    for (let band = 0; band < count; band++) {
      const raise = presence / (levels[band] + WEAKEST_SHARE * strongest + 1e-30);
      unmet[band] = 1 - raise * levels[band] * voiced[band];
      row[band] = Math.sqrt(raise * wanted[band] * (1 - yielded * (1 - voiced[band])));
    }
    frames.scale.spread(row, this.equaliser.data, this.gains.data);
    frames.transform.scale(this.gains);
    frames.transform.inverse();
  }

  private equalise(): void {
    const { bands, spectrum } = this.setup;
    const { bins } = this.frames.transform;
    if (this.revision === bands.revision + spectrum.revision) return;
    this.revision = bands.revision + spectrum.revision;
    this.equaliser.data.fill(1);
    this.shaper.shape(spectrum, this.binsHz, this.equaliser, bins);
    this.shaper.equalise(this.binsHz, this.equaliser, bins);
  }
}
