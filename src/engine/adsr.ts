// An ADSR envelope with linear or exponential stages, per sample and in closed form.
export type EnvelopeCurve = "linear" | "exponential";

/** Times in seconds. */
export interface AdsrSettings {
  attack: number;
  decay: number;
  sustain: number;
  release: number;
  attackCurve: EnvelopeCurve;
  decayCurve: EnvelopeCurve;
  releaseCurve: EnvelopeCurve;
}

export function defaultAdsr(): AdsrSettings {
  const curves = { attackCurve: "linear", decayCurve: "exponential", releaseCurve: "exponential" } as const;
  return { attack: 0.005, decay: 0.1, sustain: 1, release: 0.05, ...curves };
}

/** An exponential stage aims this far past its end, as a share of its height, so that it arrives exactly on time. */
const OVERSHOOT: number = 0.005;

function stageProgress(curve: EnvelopeCurve, fraction: number): number {
  if (fraction >= 1) return 1;
  return curve === "linear" ? fraction : (1 + OVERSHOOT) * (1 - (OVERSHOOT / (1 + OVERSHOOT)) ** fraction);
}

/** The level `seconds` after an attack that began at level `from`: what `Adsr` plays, in closed form. */
export function levelAfterAttack(settings: AdsrSettings, velocity: number, from: number, seconds: number): number {
  const { attack, decay, sustain } = settings;
  if (seconds < attack) return from + (velocity - from) * stageProgress(settings.attackCurve, seconds / attack);
  const progress = decay > 0 ? stageProgress(settings.decayCurve, (seconds - attack) / decay) : 1;
  return velocity * (1 + (sustain - 1) * progress);
}

export function levelAfterRelease(settings: AdsrSettings, from: number, seconds: number): number {
  return settings.release > 0 ? from * (1 - stageProgress(settings.releaseCurve, seconds / settings.release)) : 0;
}

/** Each stage starts from the present level, so retriggering does not click. */
export class Adsr {
  level: number = NaN;
  private target: number = NaN;
  private scale: number = NaN;
  private step: number = NaN;
  private remaining: number = NaN;
  /** Set during an attack, for the decay that follows it. */
  private pendingDecay: AdsrSettings | null = null;

  constructor(private readonly sampleRate: number) {
    this.reset();
  }

  /** The level will not change until the next attack or release. */
  get steady(): boolean {
    return this.remaining === 0;
  }

  get silent(): boolean {
    return this.remaining === 0 && this.level === 0;
  }

  reset(): void {
    this.level = this.target = this.scale = this.step = this.remaining = 0;
    this.pendingDecay = null;
  }

  attack(settings: AdsrSettings, velocity: number): void {
    this.pendingDecay = settings;
    this.begin(velocity, settings.attack, settings.attackCurve);
  }

  release(settings: AdsrSettings): void {
    this.pendingDecay = null;
    this.begin(0, this.level === 0 ? 0 : settings.release, settings.releaseCurve);
  }

  /** Writes the next levels to `[start, end)`. The first sample of an attack is already above its starting level. */
  fill(levels: Float32Array, start: number, end: number): void {
    while (start < end && this.remaining > 0) {
      const count = Math.min(end - start, this.remaining);
      const { scale, step } = this;
      let level = this.level;
      for (let i = 0; i < count; i++) levels[start++] = level = level * scale + step;
      this.level = level;
      this.remaining -= count;
      if (this.remaining === 0) this.arrive();
    }
    const level = this.level;
    while (start < end) levels[start++] = level;
  }

  private begin(target: number, seconds: number, curve: EnvelopeCurve): void {
    this.target = target;
    this.remaining = Math.round(seconds * this.sampleRate);
    if (this.remaining === 0) return this.arrive();
    const height = target - this.level;
    this.scale = curve === "linear" ? 1 : (OVERSHOOT / (1 + OVERSHOOT)) ** (1 / this.remaining);
    this.step = curve === "linear" ? height / this.remaining : (target + height * OVERSHOOT) * (1 - this.scale);
  }

  private arrive(): void {
    this.level = this.target;
    const settings = this.pendingDecay;
    this.pendingDecay = null;
    if (settings && settings.sustain < 1)
      this.begin(this.level * settings.sustain, settings.decay, settings.decayCurve);
  }
}
