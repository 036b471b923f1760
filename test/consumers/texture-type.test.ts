import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import ts from "typescript";

const PROGRAM = `
import * as Tone from "tone";
import * as S from "../../dist/types/nodes/index.js";

const all: S.Texture[] = [
  new S.FireTexture(), new S.WindTexture(), new S.RainTexture(), new S.WaveTexture(), new S.StreamTexture(),
  new S.ThunderTexture(), new S.CustomTexture(), new S.RecordedTexture("fire.wav"),
  new S.BirdTexture(), new S.InsectTexture(), new S.FrogTexture(),
];
for (const texture of all) {
  texture.set({ intensity: 1, fadeOut: 2, spectrum: { tilt: -3 } }).toDestination().start().stop("+1");
  texture.intensity.rampTo(texture.get().width, 1);
  texture.onevent = ({ level }) => level.toFixed();
  Tone.connect(texture, new Tone.Gain());
  // @ts-expect-error Only a fire has this.
  texture.set({ crackle: 1 });
}
// @ts-expect-error It is not a texture.
all.push(new S.NoiseBandSynth());
`;

describe("the type Texture", () => {
  it("holds every texture, and has what they share @long", () => {
    mkdirSync(".cache", { recursive: true });
    const folder = mkdtempSync(".cache/texture-");
    writeFileSync(`${folder}/app.ts`, PROGRAM);
    const settings = {
      strict: true,
      skipLibCheck: true,
      target: "es2022",
      module: "esnext",
      moduleResolution: "bundler",
      types: [],
    };
    const program = ts.createProgram([`${folder}/app.ts`], ts.convertCompilerOptionsFromJson(settings, ".").options);
    const errors = ts
      .getPreEmitDiagnostics(program)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
    rmSync(folder, { recursive: true });
    expect(errors).to.eql([]);
  });
});
