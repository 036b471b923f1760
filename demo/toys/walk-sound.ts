// The walk's sounds. Each has its place, but for the listener's own feet, and only the listener moves.
import * as Tone from "tone";
import {
  BirdTexture,
  FireTexture,
  FootstepSynth,
  FrogTexture,
  RainTexture,
  StreamTexture,
  type Texture,
} from "tone-spectral";
import { type Circle, FIRE, POND, RIVER, type Spot, TREES, type Walker } from "./walk-world.js";

const EAR_HEIGHT: number = 1.6;

const ball = ({ x, z, radius }: Circle, y: number): { at: [number, number, number]; radius: number } => ({
  at: [x, y, z],
  radius,
});

export class WalkSound {
  private readonly outside: Texture[];
  private readonly feet: FootstepSynth = new FootstepSynth({ speed: 0, volume: -6 });
  private shelter: number = 0;

  /** `onsound` is told where each drop, crackle, bubble and call comes from. */
  constructor(output: Tone.InputNode, onsound: (source: string, spot: Spot) => void) {
    const sources = {
      river: new StreamTexture({ place: { along: RIVER.map(({ x, z }) => ({ x, y: 0, z })) }, refDistance: 2 }),
      fire: new FireTexture({ place: ball(FIRE, 0.5), refDistance: 2, volume: 3 }),
      rain: new RainTexture({ place: "around", intensity: 0.3, volume: -12 }),
      birds: new BirdTexture({ place: ball(TREES, 4), refDistance: 4 }),
      frogs: new FrogTexture({ place: ball(POND, 0), refDistance: 4 }),
    };
    for (const [source, texture] of Object.entries(sources)) {
      texture.onevent = ({ place }): void => place && onsound(source, { x: place[0], z: place[2] });
      texture.connect(output).start();
    }
    this.outside = Object.values(sources);
    this.feet.connect(output).start();
  }

  follow({ spot, heading, speed, ground, shelter }: Walker): void {
    const listener = Tone.getListener();
    // Tone's "now" is a tenth of a second away, which would be heard as lag in a turn.
    const time = Tone.immediate();
    for (const [param, value] of [
      [listener.positionX, spot.x],
      [listener.positionY, EAR_HEIGHT],
      [listener.positionZ, spot.z],
      [listener.forwardX, Math.sin(heading)],
      [listener.forwardZ, -Math.cos(heading)],
    ] as const) {
      if (param.getValueAtTime(time) !== value) param.setValueAtTime(value, time);
    }
    this.feet.speed.setValueAtTime(speed, time);
    if (this.feet.surface !== ground) this.feet.surface = ground;
    if (shelter === this.shelter) return;
    this.shelter = shelter;
    for (const { occlusion } of this.outside) occlusion.linearRampTo(shelter, 0.05, time);
  }

  dispose(): void {
    for (const node of [...this.outside, this.feet]) node.dispose();
  }
}
