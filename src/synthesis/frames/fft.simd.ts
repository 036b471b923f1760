// The twin of fft.kernel.ts. A complex array is its real parts, then `plane` bytes on, its imaginary parts.

class Fft {
  @inline static reverse(x: v128): v128 {
    return v128.shuffle<f32>(x, x, 3, 2, 1, 0);
  }

  @inline static productReal(re: v128, im: v128, cos: v128, sin: v128): v128 {
    return f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin));
  }

  @inline static productImag(re: v128, im: v128, cos: v128, sin: v128): v128 {
    return f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos));
  }

  @inline static twiddle(at: usize, isFirst: bool): v128 {
    return isFirst ? v128.load(at) : v128.load32_splat(at);
  }

  /** The first pass has four butterflies side by side in each vector, so its outputs must be transposed. */
  @inline static storeFour(at: usize, stride: usize, a: v128, b: v128, c: v128, d: v128, isFirst: bool): void {
    if (isFirst) {
      const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
      const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
      const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
      const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
      a = v128.shuffle<f64>(abLow, cdLow, 0, 2);
      b = v128.shuffle<f64>(abLow, cdLow, 1, 3);
      c = v128.shuffle<f64>(abHigh, cdHigh, 0, 2);
      d = v128.shuffle<f64>(abHigh, cdHigh, 1, 3);
    }
    v128.store(at, a);
    v128.store(at + stride, b);
    v128.store(at + 2 * stride, c);
    v128.store(at + 3 * stride, d);
  }

  /** One radix-4 pass of Stockham's transform, which needs no bit reversal. */
  @inline static pass(from: usize, to: usize, twiddles: usize, plane: usize, stride: usize, isFirst: bool): void {
    const quarter = plane >> 2;
    for (let group: usize = 0; group < quarter; group += stride) {
      const turn = twiddles + group;
      const cos1 = Fft.twiddle(turn, isFirst);
      const sin1 = Fft.twiddle(turn + quarter, isFirst);
      const cos2 = Fft.twiddle(turn + 2 * quarter, isFirst);
      const sin2 = Fft.twiddle(turn + 3 * quarter, isFirst);
      const cos3 = Fft.twiddle(turn + 4 * quarter, isFirst);
      const sin3 = Fft.twiddle(turn + 5 * quarter, isFirst);
      for (let i: usize = 0; i < stride; i += 16) {
        const real = from + group + i;
        const imag = real + plane;
        const evenSumRe = f32x4.add(v128.load(real), v128.load(real + 2 * quarter));
        const evenGapRe = f32x4.sub(v128.load(real), v128.load(real + 2 * quarter));
        const oddSumRe = f32x4.add(v128.load(real + quarter), v128.load(real + 3 * quarter));
        const oddGapRe = f32x4.sub(v128.load(real + quarter), v128.load(real + 3 * quarter));
        const evenSumIm = f32x4.add(v128.load(imag), v128.load(imag + 2 * quarter));
        const evenGapIm = f32x4.sub(v128.load(imag), v128.load(imag + 2 * quarter));
        const oddSumIm = f32x4.add(v128.load(imag + quarter), v128.load(imag + 3 * quarter));
        const oddGapIm = f32x4.sub(v128.load(imag + quarter), v128.load(imag + 3 * quarter));
        const re1 = f32x4.sub(evenGapRe, oddGapIm);
        const im1 = f32x4.add(evenGapIm, oddGapRe);
        const re2 = f32x4.sub(evenSumRe, oddSumRe);
        const im2 = f32x4.sub(evenSumIm, oddSumIm);
        const re3 = f32x4.add(evenGapRe, oddGapIm);
        const im3 = f32x4.sub(evenGapIm, oddGapRe);
        const at = to + 4 * group + i;
        Fft.storeFour(
          at,
          stride,
          f32x4.add(evenSumRe, oddSumRe),
          Fft.productReal(re1, im1, cos1, sin1),
          Fft.productReal(re2, im2, cos2, sin2),
          Fft.productReal(re3, im3, cos3, sin3),
          isFirst,
        );
        Fft.storeFour(
          at + plane,
          stride,
          f32x4.add(evenSumIm, oddSumIm),
          Fft.productImag(re1, im1, cos1, sin1),
          Fft.productImag(re2, im2, cos2, sin2),
          Fft.productImag(re3, im3, cos3, sin3),
          isFirst,
        );
      }
    }
  }

  @inline static storeInterleaved(at: usize, even: v128, odd: v128): void {
    v128.store(at, v128.shuffle<f32>(even, odd, 0, 4, 1, 5));
    v128.store(at, v128.shuffle<f32>(even, odd, 2, 6, 3, 7), 16);
  }
}

/** A complex transform of half the size gives the even samples as its real parts, and the odd as its imaginary. */
export function inverseRealFft(real: usize, imag: usize, output: usize, work: usize, tables: usize, size: i32): void {
  const plane = (<usize>size) << 1;
  const half = f32x4.splat(0.5);
  for (let i: usize = 0; i < plane; i += 16) {
    const mirrorRe = Fft.reverse(v128.load(real + plane - 12 - i));
    const mirrorIm = Fft.reverse(v128.load(imag + plane - 12 - i));
    const re = v128.load(real + i);
    const im = v128.load(imag + i);
    const gapRe = f32x4.sub(re, mirrorRe);
    const gapIm = f32x4.add(im, mirrorIm);
    const cos = v128.load(tables + i);
    const sin = v128.load(tables + plane + i);
    const packedRe = f32x4.sub(f32x4.add(re, mirrorRe), Fft.productImag(gapRe, gapIm, cos, sin));
    const packedIm = f32x4.add(f32x4.sub(im, mirrorIm), Fft.productReal(gapRe, gapIm, cos, sin));
    v128.store(work + i, f32x4.mul(packedRe, half));
    v128.store(work + plane + i, f32x4.mul(packedIm, half));
  }
  store<f32>(work, load<f32>(real) + load<f32>(real + plane));
  store<f32>(work + plane, load<f32>(real) - load<f32>(real + plane));

  let from = work + 2 * plane;
  let to = work;
  Fft.pass(to, from, tables + 2 * plane, plane, 16, true);
  let stride: usize = 16;
  for (; stride << 2 <= plane; stride <<= 2) {
    Fft.pass(from, to, tables + 2 * plane, plane, stride, false);
    const written = to;
    to = from;
    from = written;
  }

  if (stride == plane) {
    for (let i: usize = 0; i < plane; i += 16)
      Fft.storeInterleaved(output + 2 * i, v128.load(from + i), v128.load(from + plane + i));
    return;
  }
  for (let i: usize = 0; i < stride; i += 16) {
    const lowRe = v128.load(from + i);
    const lowIm = v128.load(from + plane + i);
    const highRe = v128.load(from + stride + i);
    const highIm = v128.load(from + plane + stride + i);
    Fft.storeInterleaved(output + 2 * i, f32x4.add(lowRe, highRe), f32x4.add(lowIm, highIm));
    Fft.storeInterleaved(output + plane + 2 * i, f32x4.sub(lowRe, highRe), f32x4.sub(lowIm, highIm));
  }
}
