// The passes of L-BFGS over steps that are kept as floats. The contracts are in ../tuned.ts.
import { addProduct, at, productSum, total } from './lanes';

function addFloatProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

function floatTotal(lanes: v128): f64 {
  const high = v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1);
  return total(f64x2.add(f64x2.promote_low_f32x4(lanes), f64x2.promote_low_f32x4(high)));
}

export function narrowThenDot(
  out: i32,
  alpha: f64,
  a: i32,
  beta: f64,
  b: i32,
  z: i32,
  length: i32,
): f64 {
  const s = f64x2.splat(alpha);
  const t = f64x2.splat(beta);
  let sum = f32x4.splat(0);
  const end = at(a + length);
  for (
    let o = at(out), p = at(a), q = at(b), r = at(z);
    p < end;
    o += 16, p += 32, q += 32, r += 16
  ) {
    const low = f32x4.demote_f64x2_zero(productSum(s, v128.load(p), t, v128.load(q)));
    const high = f32x4.demote_f64x2_zero(productSum(s, v128.load(p, 16), t, v128.load(q, 16)));
    const floats = v128.shuffle<f64>(low, high, 0, 2);
    v128.store(o, floats);
    sum = addFloatProduct(sum, floats, v128.load(r));
  }
  return floatTotal(sum);
}

/** Updates four floats of y, and adds their products with z to the sum. */
function updated(sum: v128, y: usize, x: usize, z: usize, s: v128, t: v128): v128 {
  const floats = addFloatProduct(f32x4.mul(s, v128.load(y)), t, v128.load(x));
  v128.store(y, floats);
  return addFloatProduct(sum, floats, v128.load(z));
}

export function addThenDotFloats(y: i32, alpha: f64, x: i32, scale: f64, z: i32, length: i32): f64 {
  const s = f32x4.splat(scale as f32);
  const t = f32x4.splat((alpha * scale) as f32);
  let low = f32x4.splat(0);
  let high = low;
  for (
    let p = at(y), q = at(x), r = at(z), end = p + 4 * length;
    p < end;
    p += 32, q += 32, r += 32
  ) {
    low = updated(low, p, q, r, s, t);
    high = updated(high, p + 16, q + 16, r + 16, s, t);
  }
  return floatTotal(f32x4.add(low, high));
}

export function widenThenDot(out: i32, floats: i32, z: i32, length: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  for (
    let o = at(out), p = at(floats), r = at(z), end = at(out + length);
    o < end;
    o += 32, p += 16, r += 32
  ) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(p));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(p, 8));
    v128.store(o, low);
    v128.store(o, high, 16);
    s0 = addProduct(s0, low, v128.load(r));
    s1 = addProduct(s1, high, v128.load(r, 16));
  }
  return total(f64x2.add(s0, s1));
}
