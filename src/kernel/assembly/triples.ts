// The eigenvalues of 3×3 Hermitian matrices, one in each lane. ../plain/triples.ts explains the method.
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

export function solveTriples(out: i32, re: i32, im: i32, blocks: i32): void {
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
}
