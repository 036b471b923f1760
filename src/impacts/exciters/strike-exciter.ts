// The impulsive exciter: weights an object's modes and residual by the spectrum of a strike's force, adds a noise burst
// for the contact, and normalises the loudness. Nothing here depends on the sample rate.
import type { Controls } from "../../engine/signals.js";
import type { Random } from "../../math/random.js";
import { TWO_PI, clamp } from "../../math/scalars.js";
import { ModeList } from "../../synthesis/modes/mode-list.js";
import type { StrikeParts } from "../../synthesis/modes/mode-pool.js";
import type { Bodies } from "../objects/bodies.js";
import {
  type ContactProperties,
  MATERIALS,
  MAX_RATE_SCALE,
  PLAIN_CONTACT,
  contactGain,
  decayRate,
  defaultCornerHz,
} from "../objects/materials.js";
import { ALIGNED_MODES, MAX_NOISE_WIDTH_HZ, ModalModel } from "../objects/modal-model.js";
import {
  DEFAULT_HARDNESS,
  HARDNESS_OCTAVES,
  type ImpactSignal,
  type ObjectData,
  type StoreEvent,
  type StrikeEvent,
  VELOCITY_OCTAVES,
} from "../protocol.js";

const BURST_BANDS: number = 32;
const BURST_TOP_HZ: number = 16000;

/** The ear integrates loudness over about this long, so strikes are matched in level over it. */
const LOUDNESS_SECONDS: number = 0.1;
const STRIKE_RMS: number = 0.048;
/** This leaves headroom for the 3 dB that a strike gains in one channel when panned hard. */
const MAX_PEAK: number = 0.66;
/** The amplitude of a custom mode whose gain is 1. */
const CUSTOM_LEVEL: number = 0.5;
/** An instrument has one string or tine for each pitch. The finger that plucks it again stops it with this T60. */
const RESTRIKE_SECONDS: number = 0.05;
/** It replaces `VELOCITY_OCTAVES` in an object that rattles. */
const RATTLE_OCTAVES: number = 0.3;

export class StrikeExciter implements StrikeParts {
  readonly modes: ModeList;
  readonly residual: ModeList;
  readonly burst: ModeList = new ModeList(BURST_BANDS);
  noteHz: number = 0;
  noiseShare: number = 0;
  kind: number = 0;
  restrikeSeconds: number = NaN;
  /** How many strikes in a row have their bursts in the same bands, so that they can share one noise. */
  strikesPerBurst: number = 1;

  private readonly object: ModalModel;
  private readonly data: ObjectData = { material: "glass" };
  private readonly kinds: string[] = [];
  /** Where the burst's bands lie, from 0 to 1, and how many strikes have used them. */
  private readonly burstPlaces: Float64Array = new Float64Array(BURST_BANDS);
  private burstUses: number = 0;

  constructor(
    bodies: Bodies,
    private readonly signals: Controls<ImpactSignal>,
    private readonly random: Random,
  ) {
    this.object = new ModalModel(bodies);
    this.modes = this.object.modes;
    this.residual = this.object.residual;
  }

  /** `stored` holds the modes that `event` names by a key. */
  strike(event: StrikeEvent, stored: StoreEvent | undefined): void {
    const { modes, residual, burst, object, data, signals, random } = this;
    const { velocity, hardness = signals.hardness.value, position = signals.position.value } = event;
    this.readObject(event, stored);
    // Harder and faster strikes are shorter, which moves the corner of their spectrum up.
    const velocityOctaves = event.traits?.rattles ? RATTLE_OCTAVES : VELOCITY_OCTAVES;
    const brightness = 2 ** (HARDNESS_OCTAVES * (hardness - DEFAULT_HARDNESS) + velocityOctaves * (velocity - 1));
    let level: number;
    if (data.modes) {
      object.fill(data, position);
      const pivotHz = residual.count > 0 ? this.centroidHz() : object.pitchHz;
      this.weightCustom(modes, pivotHz, brightness, data.phases ? Infinity : ALIGNED_MODES);
      this.weightCustom(residual, pivotHz, brightness, 0);
      this.exciteBurst(PLAIN_CONTACT, object.pitchHz, brightness);
      level = CUSTOM_LEVEL / Math.max(1, this.customPeak());
    } else {
      // The position and the brightness are randomised slightly, so that repeated strikes differ.
      object.fill(data, clamp(position + random.between(-0.004, 0.004), 0, 1));
      this.weightBody(object.cornerHz * brightness * random.between(0.93, 1.07));
      this.exciteBurst(object.instrument ?? MATERIALS[event.material], object.pitchHz, brightness);
      const power = modes.power(LOUDNESS_SECONDS) + residual.power(LOUDNESS_SECONDS) + burst.power(LOUDNESS_SECONDS);
      const noise = Math.sqrt(burst.magnitude() ** 2 + residual.magnitude() ** 2);
      const peak = Math.min(modes.sum(), 2.8 * modes.magnitude()) + 1.5 * noise;
      level = Math.min((object.instrument?.rms ?? STRIKE_RMS) / Math.sqrt(power), MAX_PEAK / peak);
      // Notes differ in polarity, so that the first peaks of a chord do not all add.
      if (object.instrument && Math.sin(object.pitchHz) < 0) level = -level;
    }
    modes.scale(level * velocity);
    residual.scale(level * velocity);
    burst.scale(level * velocity * (event.noise ?? signals.noise.value));
    const rateScale = MAX_RATE_SCALE ** (event.damping ?? 0);
    for (let i = 0; i < modes.count; i++) modes.rates[i] *= rateScale;
    for (let i = 0; i < residual.count; i++) residual.rates[i] *= rateScale;
    this.noteHz = object.pitchHz * (event.size ?? 1);
    this.noiseShare = Math.sin(((event.blur ?? 0) * Math.PI) / 2);
    this.kind = event.kind ? this.numberOf(event.kind) : 0;
    this.restrikeSeconds = event.traits?.restrike ?? (object.instrument ? RESTRIKE_SECONDS : 0);
  }

  /** Kinds are numbered from 1, as they are first met. */
  numberOf(kind: string): number {
    return this.kinds.indexOf(kind) + 1 || this.kinds.push(kind);
  }

  private readObject(event: StrikeEvent, stored: StoreEvent | undefined): void {
    const { data } = this;
    data.material = event.material;
    data.body = event.body;
    data.hz = event.hz;
    data.size = event.size;
    data.kind = event.kind;
    data.modes = typeof event.modes === "number" ? (stored?.modes ?? undefined) : event.modes;
    data.phases = event.phases ?? stored?.phases;
    data.residual = event.residual ?? stored?.residual;
    data.pitch = event.pitch ?? stored?.pitch;
  }

  private weightBody(cornerHz: number): void {
    const { modes, residual, random } = this;
    for (let i = 0; i < modes.count; i++)
      modes.amplitudes[i] *= contactGain(modes.hz[i], cornerHz) * random.between(0.9, 1.1);
    for (let i = 0; i < residual.count; i++)
      residual.amplitudes[i] *= (random.uniform() < 0.5 ? -1 : 1) * contactGain(residual.hz[i], cornerHz);
  }

  /** The spectral centroid on a logarithmic scale, which in a cymbal is far above the lowest mode. */
  private centroidHz(): number {
    const { modes, residual } = this;
    const power = modes.magnitude() ** 2 + residual.magnitude() ** 2;
    return power > 0 ? Math.exp((modes.powerTimesLogHz() + residual.powerTimesLogHz()) / power) : this.object.pitchHz;
  }

  /** The given gains hold at `pivotHz`, and everywhere at the default hardness. Those past `aligned` get random signs. */
  private weightCustom(list: ModeList, pivotHz: number, brightness: number, aligned: number): void {
    const cornerHz = defaultCornerHz(this.object.pitchHz);
    const pivotGain = contactGain(pivotHz, cornerHz * brightness) / contactGain(pivotHz, cornerHz);
    for (let i = 0; i < list.count; i++) {
      const weight = contactGain(list.hz[i], cornerHz * brightness) / contactGain(list.hz[i], cornerHz) / pivotGain;
      list.amplitudes[i] *= i < aligned || this.random.uniform() < 0.5 ? weight : -weight;
    }
  }

  /** Estimates the peak. Aligned modes may add coherently. The rest add in power, as do modes whose phases differ. */
  private customPeak(): number {
    const { modes, residual } = this;
    const noisePower = residual.magnitude() ** 2 / 2;
    if (!this.data.phases)
      return modes.sum(ALIGNED_MODES) + 3 * Math.sqrt(modes.magnitude(ALIGNED_MODES) ** 2 + noisePower);
    let re = 0;
    let im = 0;
    for (let i = 0; i < modes.count; i++) {
      re += modes.amplitudes[i] * Math.cos(TWO_PI * modes.phases[i]);
      im += modes.amplitudes[i] * Math.sin(TWO_PI * modes.phases[i]);
    }
    const likelyPeak = Math.max(2 * Math.sqrt(modes.magnitude() ** 2 + 2 * noisePower), Math.sqrt(re * re + im * im));
    return Math.min(likelyPeak, modes.sum() + 3 * Math.sqrt(noisePower));
  }

  /** The burst is adjacent noise bands, narrower at low frequencies, whose centres are randomised for each strike. */
  private exciteBurst(contact: ContactProperties, lowestHz: number, brightness: number): void {
    const { burst, burstPlaces, random } = this;
    const cornerHz = defaultCornerHz(lowestHz) * contact.stiffness * brightness;
    // An object radiates little below its lowest mode.
    const bottomHz = Math.min(0.6 * lowestHz, 2000);
    const offset = random.uniform();
    if (this.burstUses >= this.strikesPerBurst) this.burstUses = 0;
    const isFresh = this.burstUses++ === 0;
    burst.count = BURST_BANDS;
    for (let i = 0; i < BURST_BANDS; i++) {
      const drawn = (i + offset + random.between(0, 0.3)) / BURST_BANDS;
      const place = isFresh ? (burstPlaces[i] = drawn) : burstPlaces[i];
      const hz = (burst.hz[i] = 40 + BURST_TOP_HZ * place * place);
      const spacingHz = (2 * BURST_TOP_HZ * place) / BURST_BANDS;
      const weight = Math.sqrt(contactGain(hz, cornerHz)) * contactGain(hz, 3 * cornerHz) * contactGain(bottomHz, hz);
      burst.rates[i] = decayRate(contact.burstLosses, hz);
      burst.widthsHz[i] = Math.min(MAX_NOISE_WIDTH_HZ, spacingHz);
      burst.amplitudes[i] = (random.uniform() < 0.5 ? -1 : 1) * Math.sqrt(spacingHz) * weight;
    }
    burst.scale((contact.burst * brightness ** 0.25 * this.modes.magnitude()) / burst.magnitude());
  }
}
