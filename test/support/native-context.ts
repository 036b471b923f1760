/** Firefox's listener has no position params, and Tone cannot wrap a native context without them. This lends it some. */
export function readyForTone(raw) {
  for (const name of ["position", "forward", "up"].flatMap((vector) => ["X", "Y", "Z"].map((axis) => vector + axis))) {
    if (!(name in raw.listener)) raw.listener[name] = raw.createGain().gain;
  }
  return raw;
}
