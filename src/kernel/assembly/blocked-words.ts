// The operands of the dense products, as planes of words. The contracts are in ../tuned.ts.
import { at } from './lanes';

/** Adding 1.5 · 2²³ to a small float rounds it, and leaves the integer in its low bits. */
const ROUNDER: f32 = 12582912;

/** Four words, each of two rounded floats. */
function paired(low: v128, high: v128, rounder: v128): v128 {
  const shifted = i32x4.shl(f32x4.add(high, rounder), 16);
  return v128.shuffle<i16>(f32x4.add(low, rounder), shifted, 0, 9, 2, 11, 4, 13, 6, 15);
}

/** Transposes the 2×2 integers in each half. */
function crossed(words: v128): v128 {
  return v128.shuffle<i16>(words, words, 0, 2, 1, 3, 4, 6, 5, 7);
}

/** Stores four rows of four floats in a panel. */
// @inline
function putRows(
  out: usize,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  integer: i32,
  rounder: v128,
): void {
  v128.store(out, integer ? paired(a, b, rounder) : a);
  v128.store(out, integer ? paired(c, d, rounder) : b, 32);
  if (integer) return;
  v128.store(out, c, 64);
  v128.store(out, d, 96);
}

/** Stores their transpose. */
// @inline
function putColumns(
  out: usize,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  integer: i32,
  rounder: v128,
): void {
  if (integer) {
    const upper = paired(a, b, rounder);
    const lower = paired(c, d, rounder);
    v128.store(out, crossed(v128.shuffle<i64>(upper, lower, 0, 2)));
    v128.store(out, crossed(v128.shuffle<i64>(upper, lower, 1, 3)), 32);
    return;
  }
  let upper = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  let lower = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  v128.store(out, v128.shuffle<i64>(upper, lower, 0, 2));
  v128.store(out, v128.shuffle<i64>(upper, lower, 1, 3), 32);
  upper = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  lower = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(out, v128.shuffle<i64>(upper, lower, 0, 2), 64);
  v128.store(out, v128.shuffle<i64>(upper, lower, 1, 3), 96);
}

function plus(a: v128, b: v128, integer: i32): v128 {
  return integer ? i16x8.add(a, b) : f32x4.add(a, b);
}

function minus(a: v128, b: v128, integer: i32): v128 {
  return integer ? i16x8.sub(a, b) : f32x4.sub(a, b);
}

/** From the planes r and m to those of a left factor, r + im or its conjugate. */
// @inline
function toLeftFactor(start: usize, plane: usize, conjugate: bool, integer: i32): void {
  const sum = conjugate ? 2 * plane : plane;
  const difference = 3 * plane - sum;
  for (let p = start; p < start + plane; p += 16) {
    const r = v128.load(p);
    const m = v128.load(p + plane);
    v128.store(p + sum, plus(r, m, integer));
    v128.store(p + difference, minus(r, m, integer));
  }
}

function toRightFactor(start: usize, plane: usize, integer: i32): void {
  const zero = i32x4.splat(0);
  for (let p = start; p < start + plane; p += 16) {
    const a = v128.load(p);
    const b = v128.load(p + plane);
    v128.store(p, plus(a, b, integer));
    v128.store(p + plane, minus(zero, b, integer));
    v128.store(p + 2 * plane, minus(zero, a, integer));
  }
}

/** The bytes in a panel of so many rows. */
export function panelBytes(rows: i32, integer: i32): usize {
  return ((32 * rows) >> integer) as usize;
}

export function packQubits(flat: i32, out: i32, count: i32): void {
  const plane = panelBytes(count | 64, 0);
  for (let i = 0; i < count; i++) {
    const p = at(flat) + 256 * (i >> 3) + 4 * (i & 7);
    const x = f32x4(load<f32>(p), load<f32>(p, 32), load<f32>(p, 64), load<f32>(p, 96));
    const turned = f32x4.mul(v128.shuffle<f32>(x, x, 1, 0, 3, 2), f32x4(-1, 1, -1, 1));
    v128.store(at(out) + 32 * i, x);
    v128.store(at(out) + 32 * i + plane, turned);
    v128.store(at(out) + 32 * i + 2 * plane, f32x4.neg(turned));
  }
}

export function packVectors(
  flat: i32,
  out: i32,
  first: i32,
  count: i32,
  depth: i32,
  complex: i32,
  scale: f32,
  role: i32,
): void {
  const integer = i32(scale > 0);
  const factor = f32x4.splat(integer ? scale : 1);
  const rounder = f32x4.splat(ROUNDER);
  const turned = role == 2;
  const panel = panelBytes(turned ? count | 64 : depth, integer);
  const plane = panel * ((turned ? depth + 4 : count) >> 3);
  const row = (32 << complex) as usize;
  for (let i = 0; i < count; i += 4) {
    for (let part = 0; part <= complex; part++) {
      let p = at(flat) + row * depth * ((first + i) >> 3) + 32 * part + 4 * (i & 4);
      const start = at(out) + plane * part;
      for (let k = 0; k < depth; k += 4, p += 4 * row) {
        const a = f32x4.mul(v128.load(p), factor);
        const b = f32x4.mul(v128.load(p + row), factor);
        const c = f32x4.mul(v128.load(p + 2 * row), factor);
        const d = f32x4.mul(v128.load(p + 3 * row), factor);
        const lane = turned ? k : i;
        const to = start + panel * (lane >> 3) + 4 * (lane & 4) + panelBytes(i + k - lane, integer);
        if (turned) putColumns(to, a, b, c, d, integer, rounder);
        else putRows(to, a, b, c, d, integer, rounder);
      }
    }
  }
  if (!complex) return;
  if (role == 0) toLeftFactor(at(out), plane, true, integer);
  else toRightFactor(at(out), plane, integer);
}

// @inline
function packWeighted(
  products: usize,
  weights: usize,
  direct: usize,
  turned: usize,
  columns: i32,
  complex: i32,
  qubits: i32,
  scale: f32,
  integer: i32,
): void {
  const factor = f32x4.splat(scale);
  const rounder = f32x4.splat(ROUNDER);
  const plane = panelBytes(4 * columns, integer);
  const row = (32 << complex) as usize;
  for (let j = 0; j < columns; j += 4) {
    const lane = 4 * (j & 4);
    let w = weights + 1024 * (j >> 3) + lane;
    let g = products + 32 * row * (j >> 3) + lane;
    let across = direct + panelBytes(32, integer) * (j >> 3) + lane;
    for (let i = 0; i < 32; i += 4, w += 128, g += 4 * row, across += 128 >> integer) {
      const down = turned + panelBytes(columns * (i >> 3) + j, integer) + 4 * (i & 4);
      const w0 = integer ? f32x4.mul(v128.load(w), factor) : v128.load(w);
      const w1 = integer ? f32x4.mul(v128.load(w, 32), factor) : v128.load(w, 32);
      const w2 = integer ? f32x4.mul(v128.load(w, 64), factor) : v128.load(w, 64);
      const w3 = integer ? f32x4.mul(v128.load(w, 96), factor) : v128.load(w, 96);
      let a = f32x4.mul(w0, v128.load(g));
      let b = f32x4.mul(w1, v128.load(g + row));
      let c = f32x4.mul(w2, v128.load(g + 2 * row));
      let d = f32x4.mul(w3, v128.load(g + 3 * row));
      putRows(across, a, b, c, d, integer, rounder);
      putColumns(down, a, b, c, d, integer, rounder);
      if (!complex) continue;
      a = f32x4.mul(w0, v128.load(g, 32));
      b = f32x4.mul(w1, v128.load(g, 96));
      c = f32x4.mul(w2, v128.load(g, 160));
      d = f32x4.mul(w3, v128.load(g, 224));
      putRows(across + plane, a, b, c, d, integer, rounder);
      putColumns(down + plane, a, b, c, d, integer, rounder);
    }
  }
  if (!complex || qubits) return;
  toLeftFactor(direct, plane, false, integer);
  toLeftFactor(turned, plane, true, integer);
}

export function packTile(
  products: i32,
  weights: i32,
  direct: i32,
  turned: i32,
  columns: i32,
  complex: i32,
  qubits: i32,
  scale: f32,
): void {
  const g = at(products);
  if (scale > 0) {
    packWeighted(g, at(weights), at(direct), at(turned), columns, complex, 0, scale, 1);
  } else packWeighted(g, at(weights), at(direct), at(turned), columns, complex, qubits, 1, 0);
}
