// Cross-synthesis: whitens the vocoder's carrier input band by band, and imposes the modulator's spectral envelope on it.
import type { EngineSetup } from "../../engine/engine.js";
import { clamp } from "../../math/scalars.js";
import { type EnvelopeKernels, envelopeKernels } from "../../synthesis/shaping/envelope.kernel.js";
import type { Floats } from "../../wasm/heap.js";
import type { Smoother } from "./band-mapping.js";
import type { EnvelopeFollowers } from "./envelope-followers.js";
import type { InputHistory } from "../input/input-history.js";
import { sharedTable } from "../../synthesis/frames/transform.js";
import type { VocoderStft } from "./vocoder-stft.js";

/** Whitening does not fully raise bands that are more than 55 dB below the carrier's strongest. */
const WEAKEST_SHARE: number = 3e-6;
/** Below this mean square, -46 dBFS, a carrier is no longer raised, so that a note's release is heard. */
const FULL_POWER: number = 2.5e-5;
/** The carrier's levels rise at once and fall over this long, so that whitening keeps the beating of a chord. */
const FALL_SECONDS: number = 0.03;
/** Between these frequencies, up to half of the power passes from the carrier to the noise, for sibilants. */
const VOICED_HZ: number = 3500;
const SIBILANT_HZ: number = 7000;
/** The power that falls where a high carrier has no partials is made up by those that it has, by at most this factor. */
const MAX_MAKE_UP: number = 16;

export class InputCarrier {
  /** Each channel's overlap-add buffer, whose first hop is finished. */
  readonly outputs: readonly Floats[];
  /** For each channel and band, the share of the modulator's power that is left to the noise. */
  readonly noiseShares: readonly Float64Array[];
  /** Hops until `outputs` is all zeros. */
  private tailHops: number = 0;

  private readonly levels: readonly Float64Array[];
  private readonly row: Float64Array;
  /** The carrier's levels before smoothing. */
  private readonly actual: Float64Array;
  private readonly voiced: Float64Array;
  private readonly smooth: Smoother;
  private readonly shaper: EnvelopeKernels;
  private readonly binsHz: Floats;
  private readonly equaliser: Floats;
  private readonly gains: Floats;
  private readonly decay: number;
  private revision: number = -1;

  constructor(
    private readonly setup: EngineSetup<"noise">,
    private readonly stft: VocoderStft,
    private readonly history: InputHistory,
    private readonly modulator: EnvelopeFollowers,
  ) {
    const { memory, sampleRate, bands } = setup;
    const { mapping, size, hop, transform } = stft;
    this.outputs = [0, 1].map(() => memory.floats(size));
    this.noiseShares = [0, 1].map(() => mapping.createRow().fill(1));
    this.levels = [0, 1].map(() => mapping.createRow());
    this.row = mapping.createRow();
    this.actual = mapping.createRow();
    this.voiced = mapping.centresHz.map((hz) => 1 - clamp((hz - VOICED_HZ) / (SIBILANT_HZ - VOICED_HZ), 0, 1) / 2);
    this.smooth = mapping.smoother(0.15, 180);
    this.shaper = envelopeKernels(memory, bands);
    this.binsHz = sharedTable(memory, "bins", transform.bins, (bin) => (bin * sampleRate) / size);
    this.equaliser = memory.floats(transform.bins);
    this.gains = memory.floats(transform.bins);
    this.decay = Math.exp(-hop / sampleRate / FALL_SECONDS);
  }

  get isSilent(): boolean {
    return this.tailHops === 0;
  }

  /** Advances by a hop. Call it after the modulator has advanced. */
  next(): void {
    const { history, modulator, outputs } = this;
    const { size, hop, overlapAdd } = this.stft;
    const isHeard = history.silentSamples < size && !modulator.isSilent;
    if (!isHeard && this.isSilent) return;
    this.tailHops = isHeard ? size / hop : this.tailHops - 1;
    if (isHeard) this.equalise();
    const isMono = modulator.isMono && history.monoSamples >= size;
    for (let channel = 0; channel < 2; channel++) {
      outputs[channel].data.copyWithin(0, hop, size).fill(0, size - hop);
      if (!isHeard) {
        this.noiseShares[channel].fill(1);
        this.levels[channel].fill(0);
        continue;
      }
      if (channel === 0 || !isMono) this.shape(channel);
      else {
        this.noiseShares[1].set(this.noiseShares[0]);
        this.levels[1].set(this.levels[0]);
      }
      overlapAdd.add(outputs[channel], 0);
    }
  }

  /** Leaves one channel's output frame in the transform. */
  private shape(channel: number): void {
    const { stft, actual, row, voiced, decay } = this;
    const { count, widthsHz } = stft.mapping;
    const levels = this.levels[channel];
    const noiseShares = this.noiseShares[channel];
    const wanted = this.modulator.coarse[channel];
    stft.analyse(this.history, channel, actual);
    this.smooth(actual, row);
    let strongest = 0;
    let power = 0;
    for (let band = 0; band < count; band++) {
      levels[band] = Math.max(row[band], row[band] + (levels[band] - row[band]) * decay);
      strongest = Math.max(strongest, levels[band]);
      power += levels[band] * widthsHz[band];
    }
    const presence = power / (power + FULL_POWER);
    const yielded = Math.min(1, this.setup.signals.noise.value ** 2);
    let meant = 0;
    let given = 1e-30;
    for (let band = 0; band < count; band++) {
      const whitening = presence / (levels[band] + WEAKEST_SHARE * strongest + 1e-30);
      noiseShares[band] = 1 - whitening * levels[band] * voiced[band];
      const powerGain = whitening * wanted[band] * (1 - yielded * (1 - voiced[band]));
      meant += powerGain * row[band] * widthsHz[band];
      given += powerGain * actual[band] * widthsHz[band];
      row[band] = powerGain;
    }
    const makeUp = Math.min(MAX_MAKE_UP, meant / given);
    for (let band = 0; band < count; band++) row[band] = Math.sqrt(makeUp * row[band]);
    stft.mapping.spread(row, this.equaliser.data, this.gains.data);
    stft.transform.scale(this.gains);
    stft.transform.inverse();
  }

  private equalise(): void {
    const { bands, spectrum } = this.setup;
    const { bins } = this.stft.transform;
    if (this.revision === bands.revision + spectrum.revision) return;
    this.revision = bands.revision + spectrum.revision;
    this.equaliser.data.fill(1);
    this.shaper.shape(spectrum, this.binsHz, this.equaliser, bins);
    this.shaper.equalise(this.binsHz, this.equaliser, bins);
  }
}
