// The eigenvalues of 3×3 Hermitian matrices and their derivatives, one matrix in each lane.
// ../plain/triples.ts explains the methods.
import { at } from './lanes';
import { add, minus, mul, plus, splat, sub } from './real';

const MOST_DETERMINANT = 1.9995;
const ROUNDING = 32 * 2.220446049250313e-16;

/** Of this block and the next. Of a real matrix, `start` is negative for the imaginary parts. */
function entry(start: i32, offset: i32, next: i32): v128 {
  if (start < 0) return splat(0);
  return v128.load64_lane(at(start + offset + next), v128.load64_zero(at(start + offset)), 1);
}

function put(out: i32, next: i32, value: v128, rounding: v128, solved: v128): void {
  const kept = v128.and(value, f64x2.ge(f64x2.abs(value), rounding));
  const result = v128.bitselect(kept, splat(NaN), solved);
  v128.store64_lane(at(out), result, 0);
  v128.store64_lane(at(out + next), result, 1);
}

export function solveTriples(out: i32, re: i32, im: i32, blocks: i32): i32 {
  let allSolved = i64x2.splat(-1);
  for (let block = 0; block < blocks; block += 2) {
    const first = 9 * block;
    const next = block + 1 < blocks ? 9 : 0;
    let a = entry(re, first, next);
    let b = entry(re, first + 4, next);
    let c = entry(re, first + 8, next);
    const mean = f64x2.div(add(add(a, b), c), splat(3));
    a = sub(a, mean);
    b = sub(b, mean);
    c = sub(c, mean);
    const xr = entry(re, first + 1, next);
    const yr = entry(re, first + 2, next);
    const zr = entry(re, first + 5, next);
    const xi = entry(im, first + 1, next);
    const yi = entry(im, first + 2, next);
    const zi = entry(im, first + 5, next);
    const xx = plus(xr, xr, xi, xi);
    const yy = plus(yr, yr, yi, yi);
    const zz = plus(zr, zr, zi, zi);
    const diagonal = add(plus(a, a, b, b), mul(c, c));
    const p = f64x2.sqrt(plus(diagonal, splat(1.0 / 6), add(add(xx, yy), zz), splat(1.0 / 3)));
    const cycle = plus(minus(xr, zr, xi, zi), yr, plus(xr, zi, xi, zr), yi);
    const crossed = add(plus(a, zz, b, yy), mul(c, xx));
    const determinant = sub(plus(mul(a, b), c, cycle, splat(2)), crossed);
    const r = f64x2.abs(f64x2.div(determinant, mul(mul(p, p), p)));
    const size = add(f64x2.abs(mean), p);
    const apart = f64x2.gt(p, f64x2.pmax(mul(size, splat(1e-6)), splat(1e-90)));
    const inRange = v128.and(f64x2.lt(r, splat(MOST_DETERMINANT)), f64x2.lt(p, splat(1e90)));
    const solved = v128.and(apart, inRange);
    allSolved = v128.and(allSolved, solved);

    let t = add(splat(1.7320508075688772), mul(r, sub(splat(0.1605), mul(r, splat(0.0133)))));
    for (let step = 0; step < 3; step++) {
      const square = mul(t, t);
      t = f64x2.div(add(mul(add(t, t), square), r), mul(splat(3), sub(square, splat(1))));
    }
    const gap = mul(p, f64x2.sqrt(sub(splat(3), mul(mul(t, t), splat(0.75)))));
    const isLeast = f64x2.lt(determinant, splat(0));
    const lone = v128.bitselect(f64x2.neg(mul(p, t)), mul(p, t), isLeast);
    const centre = sub(mean, mul(lone, splat(0.5)));
    const lower = sub(centre, gap);
    const upper = add(centre, gap);
    const rounding = mul(size, splat(ROUNDING));
    const to = out + 3 * block;
    put(to, next / 3, v128.bitselect(add(mean, lone), lower, isLeast), rounding, solved);
    put(to + 1, next / 3, v128.bitselect(lower, upper, isLeast), rounding, solved);
    put(to + 2, next / 3, v128.bitselect(upper, add(mean, lone), isLeast), rounding, solved);
  }
  return i64x2.all_true(allSolved) ? 1 : 0;
}

function addTo(start: i32, offset: i32, next: i32, value: v128): void {
  const sum = add(entry(start, offset, next), value);
  v128.store64_lane(at(start + offset), sum, 0);
  v128.store64_lane(at(start + offset + next), sum, 1);
}

/** Adds entries (0, 1), (0, 2) and (1, 2), and `sign` times them to their mirror images. */
// @inline
function addMirrored(start: i32, next: i32, x: v128, y: v128, z: v128, sign: f64): void {
  addTo(start, 1, next, x);
  addTo(start, 2, next, y);
  addTo(start, 5, next, z);
  addTo(start, 3, next, mul(x, splat(sign)));
  addTo(start, 6, next, mul(y, splat(sign)));
  addTo(start, 7, next, mul(z, splat(sign)));
}

export function addTripleProjectors(
  outRe: i32,
  outIm: i32,
  re: i32,
  im: i32,
  values: i32,
  weights: i32,
  from: i32,
  to: i32,
): void {
  for (let block = from; block < to; block += 2) {
    const step = block + 1 < to ? 3 : 0;
    const w0 = entry(weights, 3 * block, step);
    const w1 = entry(weights, 3 * block + 1, step);
    const w2 = entry(weights, 3 * block + 2, step);
    if (!v128.any_true(f64x2.abs(v128.or(v128.or(w0, w1), w2)))) continue;
    const first = 9 * block;
    const next = 3 * step;
    let a = entry(re, first, next);
    let b = entry(re, first + 4, next);
    let c = entry(re, first + 8, next);
    const mean = f64x2.div(add(add(a, b), c), splat(3));
    a = sub(a, mean);
    b = sub(b, mean);
    c = sub(c, mean);
    const v0 = sub(entry(values, 3 * block, step), mean);
    const v1 = sub(entry(values, 3 * block + 1, step), mean);
    const v2 = sub(entry(values, 3 * block + 2, step), mean);
    const s0 = f64x2.div(w0, mul(sub(v0, v1), sub(v0, v2)));
    const s1 = f64x2.div(w1, mul(sub(v1, v2), sub(v1, v0)));
    const s2 = f64x2.div(w2, mul(sub(v2, v0), sub(v2, v1)));
    const constant = add(plus(mul(s0, v1), v2, mul(s1, v2), v0), mul(mul(s2, v0), v1));
    const linear = f64x2.neg(add(plus(s0, add(v1, v2), s1, add(v2, v0)), mul(s2, add(v0, v1))));
    const square = add(add(s0, s1), s2);

    const xr = entry(re, first + 1, next);
    const yr = entry(re, first + 2, next);
    const zr = entry(re, first + 5, next);
    const xi = entry(im, first + 1, next);
    const yi = entry(im, first + 2, next);
    const zi = entry(im, first + 5, next);
    const xx = plus(xr, xr, xi, xi);
    const yy = plus(yr, yr, yi, yi);
    const zz = plus(zr, zr, zi, zi);
    const out = outRe + first;
    addTo(
      out,
      0,
      next,
      add(add(constant, mul(linear, a)), mul(square, add(add(mul(a, a), xx), yy))),
    );
    addTo(
      out,
      4,
      next,
      add(add(constant, mul(linear, b)), mul(square, add(add(mul(b, b), xx), zz))),
    );
    addTo(
      out,
      8,
      next,
      add(add(constant, mul(linear, c)), mul(square, add(add(mul(c, c), yy), zz))),
    );
    const ofX = sub(linear, mul(square, c));
    const ofY = sub(linear, mul(square, b));
    const ofZ = sub(linear, mul(square, a));
    addMirrored(
      out,
      next,
      plus(ofX, xr, square, plus(yr, zr, yi, zi)),
      plus(ofY, yr, square, minus(xr, zr, xi, zi)),
      plus(ofZ, zr, square, plus(xr, yr, xi, yi)),
      1,
    );
    if (im < 0) continue;
    addMirrored(
      outIm + first,
      next,
      plus(ofX, xi, square, minus(yi, zr, yr, zi)),
      plus(ofY, yi, square, plus(xr, zi, xi, zr)),
      plus(ofZ, zi, square, minus(xr, yi, xi, yr)),
      -1,
    );
  }
}
