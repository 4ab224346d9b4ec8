// From the closenesses of any tile to its weights, in single precision.
import { at } from './lanes';

/** Bytes of slots whose terms are added as floats. More would round the sum more, and fewer take longer. */
const RUN: usize = 256;

function baseOf(u: v128, scale: v128, cut: v128, pole: i32): v128 {
  let base = f32x4.mul(u, scale);
  if (pole) {
    base = f32x4.div(scale, f32x4.pmax(f32x4.sub(f32x4.splat(1), u), f32x4.splat(1e-6)));
    base = v128.and(base, f32x4.ge(u, f32x4.splat(0)));
  }
  return v128.and(base, f32x4.gt(base, cut));
}

/** Stores four weights, and returns their terms short of the scale. Only a pole's still lack their factors. */
function putWeight(slots: usize, factors: usize, offset: usize, power: v128, pole: i32): v128 {
  const u = v128.load(slots + offset);
  const weight = factors ? f32x4.mul(power, v128.load(factors + offset)) : power;
  v128.store(slots + offset, weight);
  return pole ? f32x4.mul(weight, f32x4.sub(f32x4.splat(1), u)) : f32x4.mul(power, u);
}

// @inline
function weigh(
  slots: i32,
  factors: i32,
  count: i32,
  pole: i32,
  scale: f32,
  exponent: f64,
  cut: f32,
): f64 {
  const bits = exponent as u32;
  const top: u32 = (0x80000000 as u32) >> clz(bits);
  const hasHalf = exponent != (bits as f64);
  const factor = f32x4.splat(scale);
  const floor = f32x4.splat(cut);
  let total: f64 = 0;
  for (let u = at(slots), last = u + 4 * count; u < last;) {
    let sum = f32x4.splat(0);
    for (const end = min(u + RUN, last); u < end; u += 64) {
      const b0 = baseOf(v128.load(u), factor, floor, pole);
      const b1 = baseOf(v128.load(u, 16), factor, floor, pole);
      const b2 = baseOf(v128.load(u, 32), factor, floor, pole);
      const b3 = baseOf(v128.load(u, 48), factor, floor, pole);
      let w0 = b0;
      let w1 = b1;
      let w2 = b2;
      let w3 = b3;
      for (let bit = top >> 1; bit; bit >>= 1) {
        w0 = f32x4.mul(w0, w0);
        w1 = f32x4.mul(w1, w1);
        w2 = f32x4.mul(w2, w2);
        w3 = f32x4.mul(w3, w3);
        if (bits & bit) {
          w0 = f32x4.mul(w0, b0);
          w1 = f32x4.mul(w1, b1);
          w2 = f32x4.mul(w2, b2);
          w3 = f32x4.mul(w3, b3);
        }
      }
      if (hasHalf) {
        w0 = f32x4.mul(w0, f32x4.sqrt(b0));
        w1 = f32x4.mul(w1, f32x4.sqrt(b1));
        w2 = f32x4.mul(w2, f32x4.sqrt(b2));
        w3 = f32x4.mul(w3, f32x4.sqrt(b3));
      }
      const f = factors < 0 ? 0 : u - at(slots) + at(factors);
      const low = f32x4.add(putWeight(u, f, 0, w0, pole), putWeight(u, f, 16, w1, pole));
      const high = f32x4.add(putWeight(u, f, 32, w2, pole), putWeight(u, f, 48, w3, pole));
      sum = f32x4.add(sum, f32x4.add(low, high));
    }
    sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
    total += (f32x4.extract_lane(sum, 0) as f64) + (f32x4.extract_lane(sum, 1) as f64);
  }
  return pole ? total / scale : total * scale;
}

export function weighSlots(
  slots: i32,
  factors: i32,
  count: i32,
  pole: i32,
  scale: f32,
  exponent: f64,
  cut: f32,
): f64 {
  // The commonest case gets a loop without the others' branches.
  return factors < 0 && !pole
    ? weigh(slots, -1, count, 0, scale, exponent, cut)
    : weigh(slots, factors, count, pole, scale, exponent, cut);
}

/** Of four floats, of which only those that are not negative need be in order. */
export function largestOf(lanes: v128): f32 {
  const two = i32x4.max_s(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return max(f32x4.extract_lane(two, 0), f32x4.extract_lane(two, 1));
}

export function multiplySlots(slots: i32, factors: i32, count: i32): f32 {
  let largest = f32x4.splat(-1);
  for (let u = at(slots), f = at(factors), end = u + 4 * count; u < end; u += 32, f += 32) {
    const low = f32x4.mul(v128.load(u), v128.load(f));
    const high = f32x4.mul(v128.load(u, 16), v128.load(f, 16));
    v128.store(u, low);
    v128.store(u, high, 16);
    largest = i32x4.max_s(largest, i32x4.max_s(low, high));
  }
  return largestOf(largest);
}
