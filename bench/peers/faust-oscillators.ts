import { faustBlock } from "../support/faust.js";

/** Faust unrolls a bank, so a small one is run many times over, which also keeps it in the cache. */
const BANK = 100;

/** Steady partials take Faust's recursive oscillator, and gliding ones its table oscillator. */
export async function faustOscillators(count, isGliding) {
  const oscillator = isGliding ? "os.osc(190 * (i + 1) * (1 + 0.06 * os.osc(5.5)))" : "os.oscb(190 * (i + 1))";
  const block = await faustBlock("oscillators", `sum(i, ${BANK}, ${oscillator} / (i + 1))`);
  return () => {
    for (let done = 0; done < count; done += BANK) block();
  };
}
