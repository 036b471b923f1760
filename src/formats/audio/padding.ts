/**
 * For samples of 17 to 24 bits in 4 bytes, the number of unused bits above each. The WAV format puts the padding below
 * the sample, and ALSA's S24_LE puts it above, under the same header, so only the samples can tell.
 * Nothing, if neither end is empty.
 */
export function findHighPadding(samples: DataView, bits: number, isLittleEndian: boolean): number | undefined {
  const spare = 32 - bits;
  let [isSignExtended, isZeroAbove, isZeroBelow] = [true, true, true];
  for (let at = 0; at + 4 <= samples.byteLength; at += 4) {
    const word = samples.getInt32(at, isLittleEndian);
    isSignExtended &&= (word << spare) >> spare === word;
    isZeroAbove &&= word >>> bits === 0;
    isZeroBelow &&= (word & 255) === 0;
  }
  // Both ends are empty when ALSA records from a 16-bit device. The other reading never rises above -48 dBFS.
  if (isSignExtended || isZeroAbove) return spare;
  return isZeroBelow ? 0 : undefined;
}
