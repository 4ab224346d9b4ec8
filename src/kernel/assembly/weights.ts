import { exponential, logarithm } from './functions';
import { addProduct, at, total } from './lanes';
import { dot, multiply } from './vectors';

/** out = base^exponent, or 0 where the base is 0. */
function raise(bases: usize, out: usize, bytes: usize, exponent: f64): void {
  const whole = floor(exponent);
  if (exponent < 0 || exponent > 1e9 || (exponent != whole && exponent != whole + 0.5)) {
    const power = f64x2.splat(exponent);
    for (let k: usize = 0; k < bytes; k += 16) {
      const base = v128.load(bases + k);
      const value = exponential(f64x2.mul(power, logarithm(base)));
      v128.store(out + k, v128.and(value, f64x2.gt(base, f64x2.splat(0))));
    }
    return;
  }
  // Whole and half exponents need only multiplications, which is several times faster.
  const bits = whole as u32;
  const top: u32 = bits ? (0x80000000 as u32) >> clz(bits) : 0;
  const hasHalf = exponent != whole;
  for (let p = bases, q = out, end = bases + bytes; p < end; p += 64, q += 64) {
    const b0 = v128.load(p);
    const b1 = v128.load(p, 16);
    const b2 = v128.load(p, 32);
    const b3 = v128.load(p, 48);
    let r0 = b0;
    let r1 = b1;
    let r2 = b2;
    let r3 = b3;
    if (!bits) {
      r0 = oneIfPositive(b0);
      r1 = oneIfPositive(b1);
      r2 = oneIfPositive(b2);
      r3 = oneIfPositive(b3);
    }
    for (let bit = top >> 1; bit; bit >>= 1) {
      r0 = f64x2.mul(r0, r0);
      r1 = f64x2.mul(r1, r1);
      r2 = f64x2.mul(r2, r2);
      r3 = f64x2.mul(r3, r3);
      if (bits & bit) {
        r0 = f64x2.mul(r0, b0);
        r1 = f64x2.mul(r1, b1);
        r2 = f64x2.mul(r2, b2);
        r3 = f64x2.mul(r3, b3);
      }
    }
    if (hasHalf) {
      r0 = f64x2.mul(r0, f64x2.sqrt(b0));
      r1 = f64x2.mul(r1, f64x2.sqrt(b1));
      r2 = f64x2.mul(r2, f64x2.sqrt(b2));
      r3 = f64x2.mul(r3, f64x2.sqrt(b3));
    }
    v128.store(q, r0);
    v128.store(q, r1, 16);
    v128.store(q, r2, 32);
    v128.store(q, r3, 48);
  }
}

function oneIfPositive(x: v128): v128 {
  return v128.and(f64x2.splat(1), f64x2.gt(x, f64x2.splat(0)));
}

function above(x: v128, cut: v128): v128 {
  return v128.and(x, f64x2.gt(x, cut));
}

export function powerWeights(
  closeness: i32,
  weights: i32,
  length: i32,
  scale: f64,
  exponent: f64,
  cut: f64,
): f64 {
  const factor = f64x2.splat(scale);
  const floor = f64x2.splat(cut);
  const end = at(weights + length);
  for (let u = at(closeness), w = at(weights); w < end; u += 32, w += 32) {
    v128.store(w, above(f64x2.mul(v128.load(u), factor), floor));
    v128.store(w, above(f64x2.mul(v128.load(u, 16), factor), floor), 16);
  }
  raise(at(weights), at(weights), at(length), exponent - 1);
  return dot(closeness, weights, length) * scale;
}

function rieszBase(u: v128, gap: v128, one: v128, cut: v128): v128 {
  const base = f64x2.div(gap, f64x2.pmax(f64x2.sub(one, u), gap));
  return v128.and(above(base, cut), f64x2.ge(u, f64x2.splat(0)));
}

export function rieszWeights(
  closeness: i32,
  weights: i32,
  length: i32,
  gap: f64,
  exponent: f64,
  cut: f64,
  factors: i32,
): f64 {
  const one = f64x2.splat(1);
  const nearest = f64x2.splat(gap);
  const floor = f64x2.splat(cut);
  const end = at(weights + length);
  for (let u = at(closeness), w = at(weights); w < end; u += 32, w += 32) {
    v128.store(w, rieszBase(v128.load(u), nearest, one, floor));
    v128.store(w, rieszBase(v128.load(u, 16), nearest, one, floor), 16);
  }
  raise(at(weights), at(weights), at(length), exponent + 1);
  if (factors >= 0) multiply(weights, weights, factors, length);
  // Each term is its weight times (1-u)/gap; inside the gap the tangent line takes over.
  const slope = f64x2.splat(-exponent);
  const intercept = f64x2.splat(gap * (1 + exponent));
  let s0 = f64x2.splat(0);
  let s1 = s0;
  for (let u = at(closeness), w = at(weights); w < end; u += 32, w += 32) {
    const d0 = f64x2.sub(one, v128.load(u));
    const d1 = f64x2.sub(one, v128.load(u, 16));
    s0 = addProduct(s0, v128.load(w), f64x2.pmax(d0, addProduct(intercept, slope, d0)));
    s1 = addProduct(s1, v128.load(w, 16), f64x2.pmax(d1, addProduct(intercept, slope, d1)));
  }
  return total(f64x2.add(s0, s1)) / gap;
}

export function hingeWeights(
  closeness: i32,
  shifts: i32,
  weights: i32,
  length: i32,
  level: f64,
  out: i32,
): f64 {
  const zero = f64x2.splat(0);
  const t = f64x2.splat(level);
  let sum = zero;
  let sumOfSquares = zero;
  let count = zero;
  const end = at(weights + length);
  for (let u = at(closeness), s = at(shifts), w = at(weights); w < end; u += 32, s += 32, w += 32) {
    const e0 = f64x2.add(f64x2.sub(v128.load(u), t), v128.load(s));
    const e1 = f64x2.add(f64x2.sub(v128.load(u, 16), t), v128.load(s, 16));
    const on0 = f64x2.gt(e0, zero);
    const on1 = f64x2.gt(e1, zero);
    const h0 = v128.and(e0, on0);
    const h1 = v128.and(e1, on1);
    v128.store(w, h0);
    v128.store(w, h1, 16);
    count = i64x2.sub(count, i64x2.add(on0, on1));
    sum = f64x2.add(sum, f64x2.add(h0, h1));
    sumOfSquares = f64x2.add(sumOfSquares, addProduct(f64x2.mul(h0, h0), h1, h1));
  }
  store<f64>(at(out), (i64x2.extract_lane(count, 0) + i64x2.extract_lane(count, 1)) as f64);
  store<f64>(at(out), total(sumOfSquares), 8);
  return total(sum);
}

export function takeRoots(closeness: i32, length: i32): void {
  for (let p = at(closeness), end = at(closeness + length); p < end; p += 16) {
    const u = v128.load(p);
    const root = f64x2.sqrt(f64x2.pmin(f64x2.abs(u), f64x2.splat(1)));
    v128.store(p, v128.or(root, v128.and(u, f64x2.splat(-0.0))));
  }
}

export function divideByRoots(weights: i32, roots: i32, length: i32): void {
  for (let w = at(weights), p = at(roots), end = at(weights + length); w < end; w += 16, p += 16) {
    const x = v128.load(p);
    const quotient = f64x2.div(v128.load(w), f64x2.add(x, x));
    v128.store(w, v128.and(quotient, f64x2.gt(x, f64x2.splat(0))));
  }
}
