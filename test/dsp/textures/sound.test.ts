import { expect } from "chai";
import {
  bandDb,
  errorDb,
  levelDb,
  meanSquare,
  peak,
  powerDb,
  powerSpectrum,
  repetition,
} from "../../support/meters.js";
import { describeWithShared } from "../../support/recordings.js";
import { PAIRINGS, likeness } from "../../support/texture-likeness.js";
import { FIGURES } from "../../support/texture-figures.js";
import {
  deviation,
  findEvents,
  highPass,
  mean,
  median,
  medianHz,
  textureStatistics,
} from "../../support/texture-statistics.js";
import {
  REAL_FIRES,
  TEXTURES,
  againstAudible,
  oneOff,
  startedTexture,
  stoppedTexture,
} from "../../support/textures.js";

const RATE = 44100;
const play = (name, signals, seconds) => startedTexture(name, { width: 0, ...signals }).render(seconds).left;

function slices(samples, seconds) {
  const length = Math.round(seconds * RATE);
  return Array.from({ length: samples.length / length }, (_, i) => samples.subarray(i * length, (i + 1) * length));
}

function strongestHz(samples, lowHz, highHz) {
  const power = powerSpectrum(samples, 2048).map((value, bin) =>
    bin > (lowHz * 2048) / RATE && bin < (highHz * 2048) / RATE ? value : 0,
  );
  return (power.indexOf(Math.max(...power)) * RATE) / 2048;
}

for (const [name, { presets }] of Object.entries(TEXTURES)) {
  describe(`${name} sound`, () => {
    // One peal differs from the next by more than a step of `intensity`, so thunder has a test of its own.
    if (name !== "thunder") {
      it("grows steadily with intensity", () => {
        const levels = [0, 0.25, 0.5, 0.75, 1].map((intensity) => levelDb(play(name, { intensity }, 4)));
        levels.slice(1).forEach((level, i) => expect(level - levels[i]).to.be.within(1, 7));
      });
    }

    it("has presets that differ, are audible and do not clip", () => {
      const takes = Object.values(presets).map((signals) => play(name, signals, 5));
      takes.forEach((take, i) => {
        expect(levelDb(take)).to.be.within(-42, -15);
        expect(peak(take)).to.be.below(1);
        for (const other of takes.slice(0, i)) expect(errorDb(take, other)).to.be.above(-10);
      });
    });

    it("does not repeat", () => {
      const samples = startedTexture(name, {}, { sampleRate: 8000 }).render(60).left;
      expect(repetition(highPass(samples, 8000), 16000, 8000)).to.be.below(0.3);
    });
  });
}

describe("the figures of recorded textures", () => {
  for (const [figure, range, presets, measure] of FIGURES) {
    it(`${figure} @long`, () => {
      for (const preset of presets) expect(measure(preset), preset).to.be.within(...range);
    });
  }
});

describe("fire", () => {
  it("lies within the range of real fires by default", () => {
    const { kurtosis, eventsPerSecond, octaveLevels } = textureStatistics(startedTexture("fire").render(20).left, RATE);
    expect(kurtosis).to.be.within(...REAL_FIRES.kurtosis);
    expect(eventsPerSecond).to.be.within(...REAL_FIRES.eventsPerSecond);
    againstAudible(octaveLevels).forEach((level, octave) =>
      expect(level, `octave ${octave}`).to.be.within(...REAL_FIRES.octaveLevels[octave]),
    );
  });

  it("has pops that stand about 29 dB over the bed, and reach down to 300 Hz", () => {
    const [bed, crackles] = [{ crackle: 0 }, { combustion: 0, hiss: 0 }].map((signals) => play("fire", signals, 20));
    const heights = slices(highPass(crackles, RATE), 0.001).map((slice) => levelDb(slice));
    const tallest = heights.sort((a, b) => b - a).slice(0, 48);
    expect(median(tallest) - levelDb(highPass(bed, RATE))).to.be.within(23, 37);
    const low = (samples) => slices(samples, 0.006).map((slice) => bandDb(powerSpectrum(slice, 256), RATE, 300, 900));
    expect(Math.max(...low(crackles)) - median(low(bed))).to.be.above(8);
  });

  it("roars low", () => {
    const roar = play("fire", { hiss: 0, crackle: 0 }, 4);
    expect(bandDb(powerSpectrum(roar), RATE, 0, 300) - levelDb(roar)).to.be.above(-0.7);
  });

  const hissLines = (hiss, centreHz) =>
    slices(play("fire", { combustion: 0, crackle: 0, hiss }, 20), 0.2).map((moment) => {
      const hz = strongestHz(moment, 0.82 * centreHz, 1.2 * centreHz);
      const power = powerSpectrum(moment, 2048);
      return { hz, db: bandDb(power, RATE, 0.98 * hz, 1.02 * hz) - bandDb(power, RATE, 0.88 * hz, 0.92 * hz) };
    });

  it("hisses in narrow bands about 5 and 7.5 kHz that wander and come and go, but only when `hiss` is raised", () => {
    for (const centreHz of [5000, 7500]) {
      expect(hissLines(1, centreHz).filter(({ db }) => db > 8)).to.have.length.below(8);
      const lines = hissLines(4, centreHz);
      const heard = lines.filter(({ db }) => db > 8).map(({ hz }) => hz / centreHz);
      expect(heard.length / lines.length).to.be.within(0.1, 0.6);
      expect(mean(heard)).to.be.closeTo(1, 0.06);
      expect(deviation(heard)).to.be.above(0.015);
    }
  });

  it("crackles in clusters, in many sizes and colours, with attacks under 1.5 ms", () => {
    const samples = play("fire", { combustion: 0, hiss: 0, crackleRate: 4 }, 30);
    const starts = findEvents(samples, RATE).filter((at) => at > 400 && peak(samples, at, at + 44) > 0.015);
    const crackles = starts.map((at) => samples.subarray(at - 300, at + 212));
    const attacks = crackles.map((crackle) => {
      const reaches = (share) => crackle.findIndex((sample) => Math.abs(sample) >= share * peak(crackle));
      return (reaches(0.9) - reaches(0.1)) / RATE;
    });
    expect(median(attacks)).to.be.below(0.001);
    expect(attacks.filter((attack) => attack < 0.0015).length / attacks.length).to.be.above(0.75);
    const sizes = crackles.map((crackle) => peak(crackle));
    expect(Math.max(...sizes) / median(sizes)).to.be.above(4);
    expect(deviation(crackles.map((crackle) => Math.log2(strongestHz(crackle, 200, 20000))))).to.be.above(0.4);
    const gaps = starts.slice(1).map((at, i) => at - starts[i]);
    expect(deviation(gaps) / mean(gaps)).to.be.above(1.1);
  });

  it("does not crackle at a rate of 0", () => {
    expect(peak(play("fire", { combustion: 0, hiss: 0, crackleRate: 0 }, 2))).to.equal(0);
  });
});

describe("wind", () => {
  it("whistles higher as it blows harder", () => {
    const pitch = (intensity) => strongestHz(play("wind", { intensity, gustiness: 0, whistle: 1 }, 8), 350, 3000);
    expect(Math.log2(pitch(0.9) / pitch(0.2))).to.be.closeTo(1.1 * 0.7, 0.2);
  });

  it("has more leaves at each step of `rustle`", () => {
    const tops = [0, 0.25, 0.5, 0.75, 1].map((rustle) =>
      bandDb(powerSpectrum(play("wind", { rustle, gustiness: 0 }, 1)), RATE, 4000, 12000),
    );
    tops.slice(1).forEach((top, i) => expect(top).to.be.above(tops[i]));
    expect(tops[4] - tops[0]).to.be.above(15);
  });

  it("by default has hardly a whistle", () => {
    const middle = (signals) => bandDb(powerSpectrum(play("wind", signals, 20)), RATE, 500, 1500);
    expect(middle({}) - middle({ whistle: 0 })).to.be.below(1.5);
    expect(middle({ whistle: 1 }) - middle({ whistle: 0 })).to.be.above(5);
  });

  it("gusts as much as it is asked to", () => {
    const swing = (gustiness) =>
      deviation(slices(play("wind", { gustiness, whistle: 0 }, 15), 0.5).map((slice) => levelDb(slice)));
    expect(swing(1)).to.be.above(2.5 * swing(0));
  });

  it("whooshes for the time given, loudest near the middle", () => {
    const levels = slices(stoppedTexture("wind").send(oneOff(1, 2)).render(2.2).left, 0.1).map((slice) =>
      levelDb(slice),
    );
    expect(levels.indexOf(Math.max(...levels))).to.be.within(7, 11);
    expect(levels[18]).to.be.above(-70);
    expect(levels[21]).to.equal(-Infinity);
  });
});

describe("rain", () => {
  it("drops at its rate, and leaves silence between", () => {
    const samples = play("rain", { bed: 0, dropRate: 4 }, 160);
    const drops = findEvents(samples, RATE).filter((at) => peak(samples, at, at + 44) > 0.01);
    expect(drops.length / 160).to.be.closeTo(4, 0.6);
  });

  it("thins to single drops and then to silence as `density` falls, and the drops keep their size @long", () => {
    const drops = (density) => {
      const samples = play("rain", { density, bed: 0 }, 10);
      const peaks = findEvents(highPass(samples, RATE), RATE).map((at) => peak(samples, at, at + 88));
      return peaks.filter((height) => height > 0.01);
    };
    const [few, more] = [0.15, 0.4].map(drops);
    expect(few.length / 10).to.be.closeTo(160 * 0.15 * 2 ** (4 * -0.85), 1);
    expect(more.length / 10).to.be.closeTo(160 * 0.4 * 2 ** (4 * -0.6), 3);
    expect(median(few) / median(more)).to.be.within(0.7, 1.4);
    const wash = (density) => levelDb(play("rain", { density, drops: 0 }, 1));
    expect(wash(0.15) - wash(1)).to.be.below(-25);
    expect(peak(play("rain", { density: 0, runoff: 1 }, 1))).to.equal(0);
  });

  it("thuds on a tent and ticks on a window, behind which the wash is muffled", () => {
    const pitch = (surface, signals) => medianHz(play("rain", { leaves: 0, [surface]: 1, ...signals }, 2), RATE);
    expect(pitch("tent", { bed: 0 })).to.be.below(800);
    expect(pitch("window", { bed: 0 })).to.be.above(1600);
    expect(pitch("window", { drops: 0 })).to.be.below(pitch("leaves", { drops: 0 }) / 3);
  });

  it("keeps its drops in a downpour, as far from noise as recorded rain is", () => {
    expect(textureStatistics(play("rain", TEXTURES.rain.presets.downpour, 10), RATE).kurtosis).to.be.within(4.3, 21);
  });

  it("is darker on a roof, and brighter on water, than on leaves", () => {
    const [roof, leaves, water] = ["roof", "leaves", "water"].map((surface) => {
      const power = powerSpectrum(play("rain", { leaves: 0, [surface]: 1 }, 2));
      return bandDb(power, RATE, 4000, 16000) - bandDb(power, RATE, 200, 800);
    });
    expect(leaves).to.be.within(roof + 3, water - 3);
  });
});

describe("waves", () => {
  it("come at their period on average, but irregularly", () => {
    const samples = startedTexture(
      "wave",
      { ...TEXTURES.wave.presets.lapping, period: 2, width: 0 },
      { sampleRate: 8000 },
    ).render(120).left;
    const levels = Array.from({ length: 1190 }, (_, i) => levelDb(samples, 800 * i, 800 * (i + 4)));
    const isCrest = (i) =>
      levels[i] > median(levels) && levels[i] === Math.max(...levels.slice(Math.max(0, i - 8), i + 9));
    const crests = [...levels.keys()].filter(isCrest);
    const gaps = crests.slice(1).map((crest, i) => (crest - crests[i]) / 10);
    expect(mean(gaps)).to.be.closeTo(2, 0.3);
    expect(deviation(gaps)).to.be.within(0.3, 1.2);
  });

  it("rumble with each wave, and no more than recorded ones do", () => {
    const samples = play("wave", TEXTURES.wave.presets.surf, 40);
    expect(againstAudible(textureStatistics(samples, RATE).octaveLevels)[0]).to.be.within(-36, -12.7);
    const rumble = slices(samples, 0.5).map((slice) => bandDb(powerSpectrum(slice), RATE, 44, 88));
    expect(Math.max(...rumble) - median(rumble)).to.be.above(10);
  });

  it("fizz with foam", () => {
    const top = (foam) => bandDb(powerSpectrum(play("wave", { foam }, 6).subarray(4 * RATE)), RATE, 6000, 16000);
    expect(top(1)).to.be.above(top(0) + 4);
  });
});

describe("a stream", () => {
  it("is lower, and nearer to plain noise, as a river than as a trickle, as recorded ones are", () => {
    const [trickle, river] = ["trickle", "river"].map((preset) => play("stream", TEXTURES.stream.presets[preset], 10));
    expect(medianHz(trickle, RATE)).to.be.within(1200, 2200);
    expect(medianHz(river, RATE)).to.be.within(700, 1200);
    expect(textureStatistics(trickle, RATE).kurtosis).to.be.within(5, 13);
    expect(textureStatistics(river, RATE).kurtosis).to.be.within(3, 5);
  });
});

describe("thunder", () => {
  const SLOW = 8000;
  const peal = (distance, seed, intensity = 0.5) =>
    stoppedTexture("thunder", { distance, intensity, width: 0 }, { sampleRate: SLOW, seed }).send(oneOff()).render(22)
      .left;
  const brightness = (samples) => {
    const power = powerSpectrum(samples, 512);
    return bandDb(power, SLOW, 900, 1100) - bandDb(power, SLOW, 225, 275);
  };

  const seconds = (samples) => {
    const floor = 0.01 * peak(samples);
    return samples.findLastIndex((sample) => Math.abs(sample) > floor) / SLOW;
  };

  it("is louder, longer and lower from a stronger flash @long", () => {
    const [weak, strong] = [0, 1].map((intensity) => [1, 2, 3, 4, 5, 6].map((seed) => peal(1000, seed, intensity)));
    const ratio = (measure) => mean(strong.map(measure)) / mean(weak.map(measure));
    expect(powerDb(ratio((samples) => meanSquare(samples)))).to.be.within(4, 10);
    expect(ratio(seconds)).to.be.above(1.25);
    expect(ratio((samples) => medianHz(samples, SLOW))).to.be.below(0.8);
  });

  it("stays under full scale in a single clap, however near and strong @long", () => {
    const peaks = Array.from({ length: 24 }, (_, seed) =>
      peak(stoppedTexture("thunder", { distance: 100, intensity: 1 }, { seed }).send(oneOff()).render(2).left),
    );
    // The lower bound shows that one reaches the ceiling.
    expect(Math.max(...peaks)).to.be.within(0.9, 0.99);
  });

  it("is darker with distance by what the air takes, longer, and darker as it goes", () => {
    const [near, far] = [1000, 6000].map((distance) => [1, 2, 3, 4].map((seed) => peal(distance, seed)));
    const opening = (samples) => brightness(samples.subarray(SLOW / 2, 3 * SLOW));
    // 1 kHz loses 5 dB in a kilometre, and 250 Hz 1.1.
    expect(mean(near.map(opening)) - mean(far.map(opening))).to.be.closeTo(5 * (5 - 1.1), 3);
    expect(mean(far.map(seconds)) / mean(near.map(seconds))).to.be.above(1.15);
    expect(
      mean(near.map((samples) => opening(samples) - brightness(samples.subarray(5 * SLOW, 7 * SLOW)))),
    ).to.be.above(3);
  });

  it("has no two peals alike, even in outline", () => {
    const outlines = [1, 2, 3, 4, 5, 6].map((seed) => {
      const samples = peal(2000, seed);
      return Array.from({ length: 24 }, (_, i) => levelDb(samples, (i * SLOW) / 4, ((i + 1) * SLOW) / 4));
    });
    outlines.forEach((outline, index) => {
      for (const other of outlines.slice(0, index))
        expect(deviation(outline.map((db, i) => db - other[i]))).to.be.above(2);
    });
  });

  it("peals within a second or two of the start, and is silent between peals without its hush", () => {
    const samples = startedTexture("thunder", { period: 600, hush: 0 }, { sampleRate: SLOW }).render(25).left;
    expect(levelDb(samples, 0, 2 * SLOW)).to.be.above(-36);
    expect(peak(samples, 20 * SLOW)).to.equal(0);
  });
});

describeWithShared("textures beside recordings", () => {
  // One recording of each kind. The benchmark has them all, and more takes.
  for (const pairing of [0, 3, 4, 6].map((index) => PAIRINGS[index])) {
    it(`${pairing[1]} moves more like ${pairing[0]} than noise of the same spectrum does`, () => {
      const moving = likeness(pairing, 2).filter(({ statistic }) => ["variation", "correlation"].includes(statistic));
      expect(moving).to.have.length(2);
      for (const { statistic, texture, noise } of moving) expect(texture, statistic).to.be.below(noise);
    });
  }
});
