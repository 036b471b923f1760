import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { costOfImporting } from "../../test/support/bundle-size.js";
import { heading, report } from "../support/report.js";

const IMPORTS = [
  "NoiseBandSynth",
  "ImpactSynth",
  "ContactSynth",
  "FootstepSynth",
  "Resonator",
  "FireTexture",
  "WindTexture",
  "RainTexture",
  "WaveTexture",
  "StreamTexture",
  "ThunderTexture",
  "BirdTexture",
  "InsectTexture",
  "FrogTexture",
  "CustomTexture",
  "PartialsSynth",
  "PolyPartialsSynth",
  "SpectralPlayer",
  "RecordedTexture",
  "SpectralSampler",
  "SpectralFilter",
  "Vocoder",
  "analyze",
];

export default async function () {
  heading("What a Tone app gains by one import, minified and gzipped");
  for (const name of IMPORTS)
    report(name, (await costOfImporting(name)).bytes / 1000, "kB", name === "FireTexture" ? { atMost: 50 } : {});
  report("FireTexture and ImpactSynth", (await costOfImporting("FireTexture, ImpactSynth")).bytes / 1000, "kB", {
    atMost: 72,
  });
  report("All of these", (await costOfImporting(IMPORTS.join())).bytes / 1000, "kB");
  heading("The file for a content security policy, gzipped");
  report("worklet.js", gzipSync(readFileSync("dist/worklet.js")).length / 1000, "kB", { atMost: 97 });
}
