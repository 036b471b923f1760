// The twin of vectors.kernel.ts.

export function setProducts(a: usize, b: usize, out: usize, length: u32): void {
  for (let at: usize = 0; at < 4 * length; at += 16)
    v128.store(out + at, f32x4.mul(v128.load(a + at), v128.load(b + at)));
}

export function addProducts(a: usize, b: usize, addend: usize, out: usize, length: u32): void {
  for (let at: usize = 0; at < 4 * length; at += 16)
    v128.store(out + at, f32x4.add(v128.load(addend + at), f32x4.mul(v128.load(a + at), v128.load(b + at))));
}

export function foldHalves(source: usize, even: usize, odd: usize, size: u32): void {
  const half: usize = 2 * size;
  for (let at: usize = 4; at < half; at += 16) {
    const rising = v128.load(source + at);
    const mirror = v128.load(source + 2 * half - 12 - at);
    const falling = v128.shuffle<f32>(mirror, mirror, 3, 2, 1, 0);
    v128.store(even + at, f32x4.add(rising, falling));
    v128.store(odd + at, f32x4.sub(rising, falling));
  }
  store<f32>(even, load<f32>(source));
  store<f32>(odd, 0);
  store<f32>(even + half, load<f32>(source + half));
}
