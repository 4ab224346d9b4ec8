// Single precision throughout, four samples to a register.
import { at } from './lanes';

function horner(higher: v128, x: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(higher, x), f32x4.splat(coefficient));
}

function productSum(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
}

function productDifference(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
}

/** With x = 2ᵏ·m for m near 1, and s = (m-1)/(m+1): ln m = 2(s + s³/3 + ...). */
function logarithm(x: v128): v128 {
  const k = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const m = i32x4.sub(x, i32x4.shl(k, 23));
  const s = f32x4.div(f32x4.sub(m, f32x4.splat(1)), f32x4.add(m, f32x4.splat(1)));
  const z = f32x4.mul(s, s);
  const series = horner(horner(horner(f32x4.splat(2.0 / 7), z, 2.0 / 5), z, 2.0 / 3), z, 2);
  return productSum(s, series, f32x4.convert_i32x4_s(k), f32x4.splat(Mathf.LN2));
}

/** One step of four xoshiro128+ streams. It returns the upper 23 bits of each draw. */
function draw(words: usize): v128 {
  const s0 = v128.load(words);
  const s1 = v128.load(words, 16);
  const s2 = v128.xor(v128.load(words, 32), s0);
  const last = v128.load(words, 48);
  const s3 = v128.xor(last, s1);
  v128.store(words, v128.xor(s0, s3));
  v128.store(words, v128.xor(s1, s2), 16);
  v128.store(words, v128.xor(s2, i32x4.shl(s1, 9)), 32);
  v128.store(words, v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21)), 48);
  return f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.add(s0, last), 9));
}

/** Box–Muller. */
export function gaussians(state: i32, out: i32, quads: i32, dimension: i32, complex: i32): void {
  const unit = f32x4.splat(1.0 / 8388608);
  const keepImaginary = i32x4.splat(-complex);
  for (let p = at(out), end = at(out + 4 * dimension * quads); p < end; p += 32) {
    const uniform = f32x4.mul(f32x4.add(draw(at(state)), f32x4.splat(0.5)), unit);
    const radius = f32x4.sqrt(f32x4.mul(logarithm(uniform), f32x4.splat(-2)));
    // The series cover a quarter of the angle; two doublings give the rest.
    const x = horner(f32x4.mul(draw(at(state)), unit), f32x4.splat(Mathf.PI / 2), -Mathf.PI / 4);
    const z = f32x4.mul(x, x);
    let sin = horner(horner(horner(f32x4.splat(-1.0 / 5040), z, 1.0 / 120), z, -1.0 / 6), z, 1);
    let cos = horner(horner(f32x4.splat(1.0 / 40320), z, -1.0 / 720), z, 1.0 / 24);
    sin = f32x4.mul(sin, x);
    cos = horner(horner(cos, z, -0.5), z, 1);
    const halfSin = productSum(sin, cos, sin, cos);
    const halfCos = productDifference(cos, cos, sin, sin);
    v128.store(p, f32x4.mul(radius, productDifference(halfCos, halfCos, halfSin, halfSin)));
    const im = f32x4.mul(radius, productSum(halfSin, halfCos, halfSin, halfCos));
    v128.store(p, v128.and(im, keepImaginary), 16);
  }
}

function squaredNorms(quad: usize, bytes: usize): v128 {
  let sum = f32x4.splat(0);
  for (let p = quad; p < quad + bytes; p += 16) {
    sum = f32x4.add(sum, f32x4.mul(v128.load(p), v128.load(p)));
  }
  return sum;
}

export function nearest(
  samples: i32,
  quads: i32,
  frame: i32,
  size: i32,
  dimension: i32,
  squares: i32,
  indices: i32,
): void {
  const bytes = at(4 * dimension);
  for (let quad = 0; quad < quads; quad += 2) {
    const first = at(samples + 4 * dimension * quad);
    const second = first + bytes;
    let best0 = f32x4.splat(0);
    let best1 = best0;
    let index0 = best0;
    let index1 = best0;
    let v = at(frame);
    for (let i = 0; i < size; i++) {
      let re0 = f32x4.splat(0);
      let im0 = re0;
      let re1 = re0;
      let im1 = re0;
      let p = first;
      do {
        const ar = v128.load32_splat(v);
        const ai = v128.load32_splat(v, 4);
        const xr = v128.load(p);
        const xi = v128.load(p, 16);
        re0 = f32x4.add(re0, productSum(xr, ar, xi, ai));
        im0 = f32x4.add(im0, productDifference(xr, ai, xi, ar));
        const yr = v128.load(p + bytes);
        const yi = v128.load(p + bytes, 16);
        re1 = f32x4.add(re1, productSum(yr, ar, yi, ai));
        im1 = f32x4.add(im1, productDifference(yr, ai, yi, ar));
        p += 32;
        v += 8;
      } while (p < second);
      const u0 = productSum(re0, re0, im0, im0);
      const u1 = productSum(re1, re1, im1, im1);
      // Indices only rise, so a maximum does the work of a select.
      const index = i32x4.splat(i);
      index0 = i32x4.max_s(index0, v128.and(index, f32x4.gt(u0, best0)));
      index1 = i32x4.max_s(index1, v128.and(index, f32x4.gt(u1, best1)));
      best0 = f32x4.pmax(best0, u0);
      best1 = f32x4.pmax(best1, u1);
    }
    v128.store(at(squares + 2 * quad), f32x4.div(best0, squaredNorms(first, bytes)));
    v128.store(at(squares + 2 * quad), f32x4.div(best1, squaredNorms(second, bytes)), 16);
    v128.store(at(indices + 2 * quad), index0);
    v128.store(at(indices + 2 * quad), index1, 16);
  }
}
