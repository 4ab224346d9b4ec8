import { logarithm, sine } from './functions';
import { addProduct, at, productDifference, productSum } from './lanes';
import { laneDot } from './sphere';

/** Box–Muller on four xoshiro128+ streams: two give the radii of a block and two the angles. */
export function gaussians(state: i32, out: i32, blocks: i32, rows: i32, complex: i32): void {
  const words = at(state);
  let s0 = v128.load(words);
  let s1 = v128.load(words, 16);
  let s2 = v128.load(words, 32);
  let s3 = v128.load(words, 48);
  const one = f64x2.splat(1);
  for (let p = at(out), end = at(out + 2 * rows * blocks); p < end; p += complex ? 32 : 16) {
    const draw = i32x4.add(s0, s3);
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));

    const low = f64x2.convert_low_i32x4_s(draw);
    const high = f64x2.convert_low_i32x4_s(v128.shuffle<f64>(draw, draw, 1, 1));
    const uniform = f64x2.mul(
      f64x2.add(low, f64x2.splat(2147483648.5)),
      f64x2.splat(1.0 / 4294967296),
    );
    const radius = f64x2.sqrt(f64x2.mul(logarithm(uniform), f64x2.splat(-2)));
    // The series covers a quarter of the angle; two doublings give the rest.
    const quarter = sine(f64x2.mul(high, f64x2.splat(Math.PI / 8589934592)));
    const squared = f64x2.mul(quarter, quarter);
    const halfSine = f64x2.mul(f64x2.add(quarter, quarter), f64x2.sqrt(f64x2.sub(one, squared)));
    const halfCosine = f64x2.sub(one, f64x2.add(squared, squared));
    v128.store(p, f64x2.mul(radius, productDifference(halfCosine, halfCosine, halfSine, halfSine)));
    if (complex)
      v128.store(p, f64x2.mul(f64x2.add(radius, radius), f64x2.mul(halfSine, halfCosine)), 16);
  }
  v128.store(words, s0);
  v128.store(words, s1, 16);
  v128.store(words, s2, 32);
  v128.store(words, s3, 48);
}

export function nearest(
  samples: i32,
  blocks: i32,
  unit: i32,
  size: i32,
  rows: i32,
  complex: i32,
  squares: i32,
  indices: i32,
): void {
  const bytes = at(2 * rows);
  for (let block = 0; block < blocks; block += 2) {
    const first = at(samples + 2 * rows * block);
    const second = first + bytes;
    let best0 = f64x2.splat(-1);
    let best1 = best0;
    let index0 = f64x2.splat(0);
    let index1 = index0;
    let index = index0;
    for (let i = 0; i < size; i++) {
      let v = at(unit + 2 * rows * (i >> 1) + (i & 1));
      let re0 = f64x2.splat(0);
      let im0 = re0;
      let re1 = re0;
      let im1 = re0;
      let p = first;
      if (complex) {
        do {
          const ar = v128.load64_splat(v);
          const ai = v128.load64_splat(v, 16);
          const xr = v128.load(p);
          const xi = v128.load(p, 16);
          re0 = f64x2.add(re0, productSum(xr, ar, xi, ai));
          im0 = f64x2.add(im0, productDifference(xr, ai, xi, ar));
          const yr = v128.load(p + bytes);
          const yi = v128.load(p + bytes, 16);
          re1 = f64x2.add(re1, productSum(yr, ar, yi, ai));
          im1 = f64x2.add(im1, productDifference(yr, ai, yi, ar));
          p += 32;
          v += 32;
        } while (p < second);
      } else {
        for (; p < second; p += 16, v += 16) {
          const a = v128.load64_splat(v);
          re0 = addProduct(re0, a, v128.load(p));
          re1 = addProduct(re1, a, v128.load(p + bytes));
        }
      }
      const u0 = productSum(re0, re0, im0, im0);
      const u1 = productSum(re1, re1, im1, im1);
      // Indices only rise, so a maximum does the work of a select.
      index0 = f64x2.pmax(index0, v128.and(index, f64x2.gt(u0, best0)));
      index1 = f64x2.pmax(index1, v128.and(index, f64x2.gt(u1, best1)));
      best0 = f64x2.pmax(best0, u0);
      best1 = f64x2.pmax(best1, u1);
      index = f64x2.add(index, f64x2.splat(1));
    }
    v128.store(at(squares + 2 * block), f64x2.div(best0, laneDot(first, first, bytes)));
    v128.store(at(squares + 2 * block), f64x2.div(best1, laneDot(second, second, bytes)), 16);
    v128.store(at(indices + 2 * block), index0);
    v128.store(at(indices + 2 * block), index1, 16);
  }
}
