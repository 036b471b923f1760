import type { Controls } from "../engine/signals.js";
import type { Random } from "../math/random.js";
import { LN_1000, clamp } from "../math/scalars.js";
import { ModeList } from "../synthesis/modes/mode-list.js";
import { type BodyMode, plainShape } from "./bodies.js";
import { type Contact, MATERIALS, type Material, PLAIN_CONTACT, decayRate } from "./materials.js";
import {
  DEFAULT_HARDNESS,
  type ImpactBody,
  type ImpactSignal,
  MAX_MODES,
  type PackedModes,
  type StrikeEvent,
} from "./protocol.js";

const BURST_BANDS: number = 32;
const BURST_TOP_HZ: number = 16000;
/** Wider noise would outrun the frames in which its gain is computed. */
const MAX_BURST_WIDTH_HZ: number = 350;
const HIGHEST_BODY_HZ: number = 20000;

/** The ear sums loudness over about this long, so strikes are matched in level over it. */
const LOUDNESS_SECONDS: number = 0.1;
const STRIKE_RMS: number = 0.048;
/** Leaves room for the 3 dB that a strike gains in one channel when panned hard. */
const MAX_PEAK: number = 0.66;
/** The amplitude of a custom mode whose gain is 1. */
const CUSTOM_LEVEL: number = 0.5;
/** Custom modes past this many start in random directions, or a long list would pile up in one click. */
const ALIGNED_MODES: number = 24;
/** A mallet has a width, so a mode struck on its node still sounds this much. */
const NODE_LEAK: number = 0.03;

/** The spectrum of the force of a contact: flat, then falling 12 dB an octave. */
function contactGain(hz: number, cornerHz: number): number {
  return 1 / (1 + (hz / cornerHz) ** 2);
}

/** Smaller objects are struck with smaller things, which rebound sooner. */
function usualCornerHz(lowestHz: number): number {
  return 140 * Math.sqrt(lowestHz);
}

/** As the paper's bands: 43 Hz at low frequencies, and widening from about 2 kHz. */
function blurWidthHz(hz: number): number {
  return clamp(0.025 * hz, 43, 120);
}

function withLeak(shape: number): number {
  return shape < 0 ? Math.min(shape, -NODE_LEAK) : Math.max(shape, NODE_LEAK);
}

/** Works out the modes and the burst that a strike excites. Nothing here depends on the sample rate. */
export class Striker {
  readonly modes: ModeList = new ModeList(MAX_MODES);
  readonly burst: ModeList = new ModeList(BURST_BANDS);

  constructor(
    private readonly bodies: Record<ImpactBody, BodyMode[]>,
    private readonly signals: Controls<ImpactSignal>,
    private readonly random: Random,
  ) {}

  strike(event: StrikeEvent, custom: PackedModes | undefined): void {
    const { modes, burst, signals } = this;
    const { velocity, hardness = signals.hardness.value, position = signals.position.value } = event;
    // Harder and faster strikes are shorter, which moves the corner of their spectrum up.
    const brightness = 2 ** (5 * (hardness - DEFAULT_HARDNESS) + 1.5 * (velocity - 1));
    let level: number;
    if (custom) {
      const lowestHz = event.hz ?? custom[0];
      this.exciteCustom(custom, lowestHz, brightness, position);
      this.exciteBurst(PLAIN_CONTACT, lowestHz, brightness);
      level = CUSTOM_LEVEL / Math.max(1, modes.sum(ALIGNED_MODES) + 3 * modes.magnitude(ALIGNED_MODES));
    } else {
      const material = MATERIALS[event.material];
      const lowestHz = event.hz ?? material.hz;
      this.exciteBody(this.bodies[event.body ?? material.body], material, lowestHz, brightness, position);
      this.exciteBurst(material, lowestHz, brightness);
      const rms = Math.sqrt(modes.power(LOUDNESS_SECONDS) + burst.power(LOUDNESS_SECONDS));
      const peak = Math.min(modes.sum(), 2.8 * modes.magnitude()) + 1.5 * burst.magnitude();
      level = Math.min(STRIKE_RMS / rms, MAX_PEAK / peak);
    }
    modes.scale(level * velocity);
    burst.scale(level * velocity * (event.noise ?? signals.noise.value));
  }

  private exciteBody(
    body: BodyMode[],
    material: Material,
    lowestHz: number,
    brightness: number,
    position: number,
  ): void {
    const { modes, random } = this;
    // No two strikes land on quite the same spot, or in quite the same way.
    const spot = clamp(position + random.between(-0.004, 0.004), 0, 1);
    const cornerHz = usualCornerHz(lowestHz) * material.stiffness * brightness * random.between(0.93, 1.07);
    let count = 0;
    for (; count < body.length && (count === 0 || lowestHz * body[count].ratio < HIGHEST_BODY_HZ); count++) {
      const hz = (modes.hz[count] = lowestHz * body[count].ratio);
      modes.rates[count] = decayRate(material.losses, hz);
      modes.widthsHz[count] = blurWidthHz(hz);
      modes.amplitudes[count] =
        withLeak(body[count].shape(spot)) * contactGain(hz, cornerHz) * random.between(0.9, 1.1);
    }
    modes.count = count;
  }

  /** The given gains are those of a full strike at the default hardness and position. */
  private exciteCustom(custom: PackedModes, lowestHz: number, brightness: number, position: number): void {
    const { modes, random } = this;
    const cornerHz = usualCornerHz(lowestHz);
    const lowestGain = contactGain(lowestHz, cornerHz * brightness) / contactGain(lowestHz, cornerHz);
    modes.count = custom.length / 3;
    for (let i = 0; i < modes.count; i++) {
      const hz = (modes.hz[i] = (custom[3 * i] * lowestHz) / custom[0]);
      const colour = contactGain(hz, cornerHz * brightness) / contactGain(hz, cornerHz) / lowestGain;
      const sign = i < ALIGNED_MODES || random.uniform() < 0.5 ? 1 : -1;
      modes.rates[i] = LN_1000 / custom[3 * i + 2];
      modes.widthsHz[i] = blurWidthHz(hz);
      modes.amplitudes[i] = sign * custom[3 * i + 1] * colour * withLeak(plainShape(i, position));
    }
  }

  /** Bands of noise that touch, closer together at low frequencies, and in new places for each strike. */
  private exciteBurst(contact: Contact, lowestHz: number, brightness: number): void {
    const { burst, random } = this;
    const cornerHz = usualCornerHz(lowestHz) * contact.stiffness * brightness;
    // An object radiates little below its lowest mode.
    const bottomHz = Math.min(0.6 * lowestHz, 2000);
    const offset = random.uniform();
    burst.count = BURST_BANDS;
    for (let i = 0; i < BURST_BANDS; i++) {
      const place = (i + offset + random.between(0, 0.3)) / BURST_BANDS;
      const hz = (burst.hz[i] = 40 + BURST_TOP_HZ * place * place);
      const spacingHz = (2 * BURST_TOP_HZ * place) / BURST_BANDS;
      const colour = Math.sqrt(contactGain(hz, cornerHz)) * contactGain(hz, 3 * cornerHz) * contactGain(bottomHz, hz);
      burst.rates[i] = decayRate(contact.burstLosses, hz);
      burst.widthsHz[i] = Math.min(MAX_BURST_WIDTH_HZ, spacingHz);
      burst.amplitudes[i] = (random.uniform() < 0.5 ? -1 : 1) * Math.sqrt(spacingHz) * colour;
    }
    burst.scale((contact.burst * brightness ** 0.25 * this.modes.magnitude()) / burst.magnitude());
  }
}
