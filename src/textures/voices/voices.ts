// Tones, callers and their reverb, which a bus is given only if its recipe may need them. The engine is handed
// `createVoices` and does not import it, so the other textures do not carry this code.
import type { EngineSetup } from "../../engine/engine.js";
import type { GestureRecipe, TextureRecipe } from "../format/recipe.js";
import type { AirAbsorption } from "../parts/air-absorption.js";
import type { ModSources } from "../parts/modulation.js";
import type { BusContext, TimedPart, Voices } from "../parts/part.js";
import { Chorus } from "./chorus.js";
import { OscillatorBank } from "./oscillator-bank.js";
import { Tone } from "./tone.js";

class BusVoices implements Voices {
  private readonly bank: OscillatorBank;
  private readonly chorus: Chorus;

  constructor(
    private readonly bus: BusContext,
    setup: EngineSetup,
    signals: ModSources,
    { callers = [], reverb }: TextureRecipe,
    isContinuous: boolean,
  ) {
    this.bank = new OscillatorBank(setup, bus, reverb);
    this.chorus = new Chorus(bus, this.bank, signals, callers, setup.seed, isContinuous);
  }

  get isSounding(): boolean {
    return this.bank.isSounding || this.chorus.isSinging;
  }

  createTones(
    sources: ModSources,
    { tones = [], seconds }: Partial<GestureRecipe>,
    air: AirAbsorption | null,
  ): TimedPart[] {
    return tones.map((tone) => new Tone(this.bus, sources, tone, air, seconds, this.bank));
  }

  restart(): void {
    this.bank.clear();
    this.chorus.restart();
  }

  call(velocity: number): void {
    this.chorus.call(velocity);
  }

  update(): void {
    this.chorus.update();
  }

  startBlock(): void {
    this.bank.startBlock();
  }

  renderFrom(start: number): void {
    this.bank.renderFrom(start);
  }
}

/** Null for a recipe that has no tones and no callers. */
export function createVoices(...parameters: ConstructorParameters<typeof BusVoices>): Voices | null {
  const { steady, recurring, rhythms = [], oneOff, callers } = parameters[3];
  const isNeeded = callers?.length || [steady, recurring, oneOff, ...rhythms].some((layer) => layer?.tones?.length);
  return isNeeded ? new BusVoices(...parameters) : null;
}
