import * as Tone from "tone";
import { FireTexture, ImpactSynth, PartialsSynth } from "tone-spectral";
import "./scene.js";

globalThis.result = globalThis.playScene(Tone, { FireTexture, ImpactSynth, PartialsSynth });
