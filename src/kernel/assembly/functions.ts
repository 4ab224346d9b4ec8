// Elementary functions on two lanes, good to a few units in the last place. WebAssembly has none.
import { addProduct } from './lanes';

function horner(higher: v128, x: v128, coefficient: f64): v128 {
  return addProduct(f64x2.splat(coefficient), higher, x);
}

/** For positive normal x. With x = 2ᵏ·m and s = (m-1)/(m+1), ln m = 2(s + s³/3 + s⁵/5 + ...). */
export function logarithm(x: v128): v128 {
  // Adding the bits of 1 less those of √½ moves the break between exponents to √2.
  const exponent = i64x2.shr_u(i64x2.add(x, i64x2.splat(0x00095f619980c433)), 52);
  const m = i64x2.sub(x, i64x2.shl(i64x2.sub(exponent, i64x2.splat(1023)), 52));
  const k = f64x2.sub(
    v128.or(exponent, f64x2.splat(4503599627370496.0)),
    f64x2.splat(4503599627370496.0 + 1023),
  );
  const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
  const z = f64x2.mul(s, s);
  let series = horner(horner(f64x2.splat(2.0 / 19), z, 2.0 / 17), z, 2.0 / 15);
  series = horner(horner(horner(series, z, 2.0 / 13), z, 2.0 / 11), z, 2.0 / 9);
  series = horner(horner(horner(horner(series, z, 2.0 / 7), z, 2.0 / 5), z, 2.0 / 3), z, 2);
  return addProduct(f64x2.mul(s, series), k, f64x2.splat(Math.LN2));
}

/** For |x| < 700. With x = k·ln 2 + r, eˣ = 2ᵏ·eʳ. */
export function exponential(x: v128): v128 {
  const rounder = f64x2.splat(6755399441055744.0);
  const rounded = addProduct(rounder, x, f64x2.splat(Math.LOG2E));
  const r = addProduct(x, f64x2.sub(rounded, rounder), f64x2.splat(-Math.LN2));
  let series = horner(horner(f64x2.splat(1.0 / 479001600), r, 1.0 / 39916800), r, 1.0 / 3628800);
  series = horner(horner(horner(series, r, 1.0 / 362880), r, 1.0 / 40320), r, 1.0 / 5040);
  series = horner(horner(horner(series, r, 1.0 / 720), r, 1.0 / 120), r, 1.0 / 24);
  series = horner(horner(horner(horner(series, r, 1.0 / 6), r, 0.5), r, 1), r, 1);
  return i64x2.add(series, i64x2.shl(rounded, 52));
}
