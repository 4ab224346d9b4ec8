// The records that the loops of a soft packing share. ../soft-kernel.ts lists the same fields in
// the same order, and says what they mean. Every address and length here is in bytes.

export const LINEAR = 0;
export const SQUARED_REAL = 1;
export const SQUARED_COMPLEX = 2;
export const COULOMB = 3;

// @unmanaged
export class Soft {
  law: i32;
  complex: i32;
  symmetric: i32;
  listed: i32;
  size: i32;
  rank: i32;
  ambient: i32;
  depth: i32;
  columnBytes: usize;
  thingBytes: usize;
  imageBytes: usize;
  orbits: usize;
  orbitsEnd: usize;
  things: usize;
  images: usize;
  pulls: usize;
  anchors: usize;
  table: usize;
  columns: usize;
  shares: usize;
  matrix: usize;
  entries: usize;
  entriesEnd: usize;
  length: usize;
  point: usize;
  gradient: usize;
  nextGradient: usize;
  direction: usize;
  memory: usize;
  memoryEnd: usize;
  newest: usize;
  remembered: i32;
  noise: usize;
  exponent: i32;
  hardness: f32;
  pressure: f32;
  levelScale: f32;
  level: f32;
  reach: f32;
  margin: f32;
  leeway: f32;
  stepScale: f32;
  longestStep: f32;
  force: f32;
  energy: f64;
  value: f64;
}

// @unmanaged
export class Orbit {
  first: i32;
  count: i32;
  steps: usize;
  projection: usize;
  listEnd: usize;
  scale: f32;
}

export const ORBIT: usize = 24;

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** sum + a·b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** The sum of the lanes, in each of them. */
export function spreadTotal(lanes: v128): v128 {
  const halves = add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return add(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2));
}

export function total(lanes: v128): f32 {
  return f32x4.extract_lane(spreadTotal(lanes), 0);
}

/** The sums of the lanes of four vectors, side by side. */
export function totals(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cd = add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  return add(v128.shuffle<f64>(ab, cd, 0, 2), v128.shuffle<f64>(ab, cd, 1, 3));
}

/** Two interleaved complex numbers, times i. */
export function turn(x: v128): v128 {
  return v128.xor(v128.shuffle<f32>(x, x, 1, 0, 3, 2), f32x4(-0.0, 0, -0.0, 0));
}

/** Uniform in [−1, 1), from a xorshift generator in each lane (Marsaglia, 2003). */
export function nextNoise(state: usize): v128 {
  let bits = v128.load(state);
  bits = v128.xor(bits, i32x4.shl(bits, 13));
  bits = v128.xor(bits, i32x4.shr_u(bits, 17));
  bits = v128.xor(bits, i32x4.shl(bits, 5));
  v128.store(state, bits);
  return mul(f32x4.convert_i32x4_s(bits), f32x4.splat(1 / 2147483648.0));
}

export function copy(to: usize, from: usize, bytes: usize): void {
  for (let k: usize = 0; k < bytes; k += 16) v128.store(to + k, v128.load(from + k));
}
