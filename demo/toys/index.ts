import { drums } from "./drums.js";
import { mixer } from "./mixer.js";
import { ownSound } from "./own-sound.js";
import { physics } from "./physics.js";
import { recipes } from "./recipes.js";
import { song } from "./song.js";
import type { Toy } from "./toy.js";
import { walk } from "./walk.js";

export const TOYS: Toy[] = [walk, mixer, physics, ownSound, drums, song, recipes];
