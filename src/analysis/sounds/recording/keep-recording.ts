// Decides whether a model needs its recording, and how that is best stretched.
import { copyChannels } from "../../../math/copy.js";
import type { Task } from "../../../math/task.js";
import { fingerprintOf } from "../../../model/fingerprint.js";
import type { Recording, SoundModel } from "../../../model/sound-model.js";
import { partialsEnergy } from "../partials/partials-energy.js";
import { type Character, energyOf } from "./judge-sound.js";

/** Below this, partials are as likely to be the rumble of wind as a voice. */
const LOWEST_VOICE_HZ: number = 75;
/** Partials with this share of the energy make a sound a voice. */
const VOICED_SHARE: number = 0.2;
/** A held note has at most the first share of its energy in noise, and at least the second after a third of its length. */
const MAX_NOISE_SHARE: number = 0.01;
const MIN_HELD_SHARE: number = 0.3;
/** Long frames resolve chords. The gliding harmonics of a voice would blur in them. */
const LONG_FRAME_SECONDS: number = 0.093;
const SHORT_FRAME_SECONDS: number = 0.046;

/** Partials stretch a held note better than frames do, since they follow its vibrato. They would blunt a struck one. */
function* isHeldInPartials({ tracks, noise, duration }: SoundModel, energy: number): Task<boolean> {
  const noiseEnergy = noise ? noise.interval * energyOf(noise.levels) : 0;
  return (
    noiseEnergy < MAX_NOISE_SHARE * energy && (yield* partialsEnergy(tracks, 0, duration / 3)) > MIN_HELD_SHARE * energy
  );
}

/** Unless it `isWanted`, noise and held notes get none. */
export function* keepRecording(
  model: SoundModel,
  { energy, onsets, hasTones, hasHits, hasBeat }: Character,
  channels: readonly Float32Array[],
  sampleRate: number,
  isWanted: boolean,
): Task<Recording | undefined> {
  const isVoiced = (yield* partialsEnergy(model.tracks, LOWEST_VOICE_HZ)) > VOICED_SHARE * energy;
  const isHeldNote = model.pitch !== undefined && (yield* isHeldInPartials(model, energy));
  if (!(isWanted || hasHits || hasBeat || ((hasTones || isVoiced) && !isHeldNote))) return undefined;
  return {
    sampleRate,
    channels: yield* copyChannels(channels),
    onsets,
    frameSeconds: isVoiced && !hasTones && !hasBeat ? SHORT_FRAME_SECONDS : LONG_FRAME_SECONDS,
    isNoisy: !hasTones && !(hasHits && hasBeat),
    fingerprint: yield* fingerprintOf(model),
  };
}
