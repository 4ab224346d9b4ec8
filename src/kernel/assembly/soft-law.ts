// What a pair's closeness costs. Weights leave out the factors that all pairs share.
import { add, addProduct, SQUARED_COMPLEX, COULOMB, LINEAR, mul, totals, turn } from './soft-state';

// @inline
export function closenessOf(re: v128, im: v128, law: i32): v128 {
  if (law == SQUARED_COMPLEX) return addProduct(mul(re, re), im, im);
  return law == LINEAR || law == COULOMB ? re : mul(re, re);
}

/** 0 for a closeness that is NaN. Of charges, it is one over the distance. */
// @inline
export function excessOf(closeness: v128, level: v128, law: i32): v128 {
  if (law != COULOMB) return f32x4.pmax(f32x4.splat(0), f32x4.sub(closeness, level));
  const squared = f32x4.pmax(
    f32x4.sub(f32x4.splat(2), add(closeness, closeness)),
    f32x4.splat(1e-6),
  );
  return f32x4.pmax(f32x4.splat(0), f32x4.div(f32x4.splat(1), f32x4.sqrt(squared)));
}

/** The slope of a pair's energy in its closeness. */
// @inline
export function pushOf(excess: v128, cubic: bool): v128 {
  return cubic ? mul(mul(excess, excess), excess) : excess;
}

/** The products of one image with four others, or with `turned` their imaginary parts. */
// @inline
export function products(own: usize, a: usize, bytes: usize, turned: bool): v128 {
  let withA = f32x4.splat(0);
  let withB = withA;
  let withC = withA;
  let withD = withA;
  for (const end = own + bytes; own < end; own += 16, a += 16) {
    const x = turned ? turn(v128.load(own)) : v128.load(own);
    withA = addProduct(withA, x, v128.load(a));
    withB = addProduct(withB, x, v128.load(a + bytes));
    withC = addProduct(withC, x, v128.load(a + 2 * bytes));
    withD = addProduct(withD, x, v128.load(a + 3 * bytes));
  }
  return totals(withA, withB, withC, withD);
}
