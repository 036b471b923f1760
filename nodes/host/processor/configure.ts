import { checkBoolean, describe } from "../../../src/math/checks.js";

export interface Configuration {
  /** Where you serve `tone-spectral/worklet.js`, for a content security policy that forbids `blob:`. Null uses the inlined copy. */
  workletUrl: string | URL | null;
  /** False picks the TypeScript kernels. The first node on a context decides for all on it. */
  simd: boolean;
}

export const configuration: Configuration = { workletUrl: null, simd: true };

/** Changes how the nodes made from now on are loaded. Most apps never need it. */
export function configure(options: Partial<Configuration>): void {
  const { workletUrl = configuration.workletUrl, simd = configuration.simd } = options;
  if (workletUrl !== null && typeof workletUrl !== "string" && !(workletUrl instanceof URL)) {
    throw new TypeError(`workletUrl must be a string, a URL or null, got ${describe(workletUrl)}`);
  }
  Object.assign(configuration, { workletUrl, simd: checkBoolean("simd", simd) });
}
