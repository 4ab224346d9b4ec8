// Loops over the entries of a matrix.
import { exponential, logarithm } from './functions';
import { addProduct, at, total as totalOfLanes, totalOfFour } from './lanes';

const LEAST_EXPONENT = -37.0;

function maskOf(flag: i32): v128 {
  return i64x2.splat(flag ? -1 : 0);
}

export function addScaled(out: i32, keep: i32, factor: f64, source: i32, length: i32): void {
  const scale = f64x2.splat(factor);
  const kept = maskOf(keep);
  for (let o = at(out), p = at(source), end = at(out + length); o < end; o += 32, p += 32) {
    v128.store(o, addProduct(v128.and(v128.load(o), kept), scale, v128.load(p)));
    v128.store(o, addProduct(v128.and(v128.load(o, 16), kept), scale, v128.load(p, 16)), 16);
  }
}

export function addProducts(
  out: i32,
  keep: i32,
  factor: f64,
  a: i32,
  b: i32,
  length: i32,
  finiteOnly: i32,
): void {
  const scale = f64x2.splat(factor);
  const zero = f64x2.splat(0);
  const kept = maskOf(keep);
  const end = at(out + length);
  if (finiteOnly) {
    for (let o = at(out), p = at(a), q = at(b); o < end; o += 16, p += 16, q += 16) {
      const product = f64x2.mul(f64x2.mul(v128.load(p), v128.load(q)), scale);
      const finite = f64x2.eq(f64x2.sub(product, product), zero);
      v128.store(o, f64x2.add(v128.and(v128.load(o), kept), v128.and(product, finite)));
    }
    return;
  }
  for (let o = at(out), p = at(a), q = at(b); o < end; o += 16, p += 16, q += 16) {
    const x = v128.load(p);
    const y = v128.load(q);
    const counts = v128.and(f64x2.ne(x, zero), f64x2.ne(y, zero));
    const product = v128.and(f64x2.mul(f64x2.mul(x, y), scale), counts);
    v128.store(o, f64x2.add(v128.and(v128.load(o), kept), product));
  }
}

export function addNumber(out: i32, keep: i32, value: f64, count: i32): void {
  const both = f64x2.splat(value);
  const kept = maskOf(keep);
  let o = at(out);
  for (const end = at(out + (count & ~1)); o < end; o += 16) {
    v128.store(o, f64x2.add(v128.and(v128.load(o), kept), both));
  }
  if (count & 1) store<f64>(o, keep ? load<f64>(o) + value : value);
}

export function total(values: i32, length: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let p = at(values), end = at(values + length); p < end; p += 64) {
    s0 = f64x2.add(s0, v128.load(p));
    s1 = f64x2.add(s1, v128.load(p, 16));
    s2 = f64x2.add(s2, v128.load(p, 32));
    s3 = f64x2.add(s3, v128.load(p, 48));
  }
  return totalOfFour(s0, s1, s2, s3);
}

export function extreme(values: i32, sign: f64, count: i32): f64 {
  const signs = f64x2.splat(sign);
  let largest = f64x2.mul(v128.load64_splat(at(values + count - 1)), signs);
  let faulty = f64x2.ne(largest, largest);
  for (let p = at(values), end = at(values + (count & ~1)); p < end; p += 16) {
    const x = f64x2.mul(v128.load(p), signs);
    largest = f64x2.pmax(largest, x);
    faulty = v128.or(faulty, f64x2.ne(x, x));
  }
  if (v128.any_true(faulty)) return NaN;
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

export function softWeights(weights: i32, values: i32, top: f64, rate: f64, count: i32): f64 {
  let sum = f64x2.splat(0);
  for (let k = 0; k < count; k += 2) {
    const below = f64x2.sub(v128.load(at(values + k)), f64x2.splat(top));
    const exponent = f64x2.mul(below, f64x2.splat(rate));
    let counts = f64x2.gt(exponent, f64x2.splat(LEAST_EXPONENT));
    if (k + 1 === count) counts = i64x2.replace_lane(counts, 1, 0);
    if (v128.any_true(counts)) counts = v128.and(exponential(v128.and(exponent, counts)), counts);
    v128.store(at(weights + k), counts);
    sum = f64x2.add(sum, counts);
  }
  return totalOfLanes(sum);
}

/** Leaves the padding after an odd count as it is. */
function storeOf(out: i32, k: i32, count: i32, both: v128): void {
  if (k + 1 < count) v128.store(at(out + k), both);
  else store<f64>(at(out + k), f64x2.extract_lane(both, 0));
}

export function exponentials(out: i32, values: i32, rate: f64, count: i32): void {
  for (let k = 0; k < count; k += 2) {
    // `exponential` cannot overflow or underflow, so it gets half the exponent, and its result is squared.
    const half = f64x2.mul(v128.load(at(values + k)), f64x2.splat(rate / 2));
    const root = exponential(f64x2.pmax(f64x2.pmin(half, f64x2.splat(400)), f64x2.splat(-400)));
    storeOf(out, k, count, v128.bitselect(f64x2.mul(root, root), half, f64x2.eq(half, half)));
  }
}

export function logarithms(out: i32, values: i32, zeroFrom: f64, count: i32): void {
  const zero = f64x2.splat(0);
  for (let k = 0; k < count; k += 2) {
    const x = v128.load(at(values + k));
    // Times 2⁶⁴, a subnormal number is a normal one.
    const tiny = f64x2.lt(x, f64x2.splat(1e-300));
    const lifted = v128.bitselect(f64x2.mul(x, f64x2.splat(18446744073709551616.0)), x, tiny);
    const proper = f64x2.sub(logarithm(lifted), v128.and(f64x2.splat(64 * Math.LN2), tiny));
    const isZero = v128.and(f64x2.le(x, zero), f64x2.ge(x, f64x2.splat(zeroFrom)));
    const isPositive = f64x2.gt(x, zero);
    const improper = v128.bitselect(
      x,
      v128.bitselect(f64x2.splat(-Infinity), f64x2.splat(NaN), isZero),
      isPositive,
    );
    const isProper = v128.and(isPositive, f64x2.lt(x, f64x2.splat(Infinity)));
    storeOf(out, k, count, v128.bitselect(proper, improper, isProper));
  }
}

export function gather(out: i32, source: i32, table: i32, count: i32): void {
  for (let o = at(out), t = at(table), end = at(out + count); o < end; o += 8, t += 4) {
    const index = load<i32>(t);
    store<f64>(o, index < 0 ? 0 : load<f64>(at(source + index)));
  }
}

export function scatter(out: i32, source: i32, table: i32, count: i32): void {
  for (let p = at(source), t = at(table), end = at(source + count); p < end; p += 8, t += 4) {
    const index = load<i32>(t);
    if (index >= 0) store<f64>(at(out + index), load<f64>(at(out + index)) + load<f64>(p));
  }
}
