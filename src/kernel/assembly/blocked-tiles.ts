// One tile of dense pairs: 32 vectors against up to 64, as three matrix products.
import { largestOf } from './blocked-weights';
import { panelBytes } from './blocked-words';
import { at } from './lanes';

function addProduct(sum: v128, a: v128, b: v128, integer: i32): v128 {
  return integer ? i32x4.add(sum, i32x4.dot_i16x8_s(a, b)) : f32x4.add(sum, f32x4.mul(a, b));
}

// @inline
function putSums(out: usize, low: v128, high: v128, unit: v128, integer: i32, add: bool): void {
  const left = integer ? f32x4.mul(f32x4.convert_i32x4_s(low), unit) : low;
  const right = integer ? f32x4.mul(f32x4.convert_i32x4_s(high), unit) : high;
  v128.store(out, add ? f32x4.add(v128.load(out), left) : left);
  v128.store(out, add ? f32x4.add(v128.load(out, 16), right) : right, 16);
}

/**
 * out[rows×8] (+)= Σₜ a[t][rows] · b[t][8], over `bytes` of each panel, four rows at a time in eight
 * registers. A complex product takes three real ones: that of the first planes is the start of
 * both others. Integer sums may wrap on the way, and are right if the last one fits.
 */
// @inline
function multiplyPanel(
  out: usize,
  rows: i32,
  a: usize,
  aPanel: usize,
  aPlane: usize,
  b: usize,
  bPlane: usize,
  bytes: usize,
  complex: i32,
  shared: usize,
  scale: f32,
  integer: i32,
  add: bool,
): void {
  const row = (32 << complex) as usize;
  for (let r = 0; r < rows; r += 4) {
    let s0 = i32x4.splat(0);
    let t0 = s0;
    let s1 = s0;
    let t1 = s0;
    let s2 = s0;
    let t2 = s0;
    let s3 = s0;
    let t3 = s0;
    let p = a + aPanel * (r >> 3) + 4 * (r & 4);
    let q = b;
    let to = out + row * r;
    for (let plane = 0; ; plane++) {
      const end = p + bytes;
      do {
        const low = v128.load(q);
        const high = v128.load(q, 16);
        let x = v128.load32_splat(p);
        s0 = addProduct(s0, x, low, integer);
        t0 = addProduct(t0, x, high, integer);
        x = v128.load32_splat(p, 4);
        s1 = addProduct(s1, x, low, integer);
        t1 = addProduct(t1, x, high, integer);
        x = v128.load32_splat(p, 8);
        s2 = addProduct(s2, x, low, integer);
        t2 = addProduct(t2, x, high, integer);
        x = v128.load32_splat(p, 12);
        s3 = addProduct(s3, x, low, integer);
        t3 = addProduct(t3, x, high, integer);
        p += 32;
        q += 32;
      } while (p < end);
      p += aPlane - bytes;
      q += bPlane - bytes;
      if (plane < complex) {
        v128.store(shared, s0);
        v128.store(shared, t0, 16);
        v128.store(shared, s1, 32);
        v128.store(shared, t1, 48);
        v128.store(shared, s2, 64);
        v128.store(shared, t2, 80);
        v128.store(shared, s3, 96);
        v128.store(shared, t3, 112);
        continue;
      }
      const unit = f32x4.splat(scale);
      putSums(to, s0, t0, unit, integer, add);
      putSums(to + row, s1, t1, unit, integer, add);
      putSums(to + 2 * row, s2, t2, unit, integer, add);
      putSums(to + 3 * row, s3, t3, unit, integer, add);
      if (plane != 1) break;
      to += 32;
      s0 = v128.load(shared);
      t0 = v128.load(shared, 16);
      s1 = v128.load(shared, 32);
      t1 = v128.load(shared, 48);
      s2 = v128.load(shared, 64);
      t2 = v128.load(shared, 80);
      s3 = v128.load(shared, 96);
      t3 = v128.load(shared, 112);
    }
  }
}

export function multiplyTile(
  strip: i32,
  vectors: i32,
  products: i32,
  scratch: i32,
  first: i32,
  column: i32,
  columns: i32,
  count: i32,
  dimension: i32,
  complex: i32,
  unit: f32,
): void {
  const panel = panelBytes((dimension + 3) & ~3, i32(unit > 0));
  const bytes = unit > 0 ? panelBytes((dimension + 1) & ~1, 1) : panelBytes(dimension, 0);
  const plane = panel * (count >> 3);
  const a = at(strip);
  const shared = at(scratch);
  if (column == first) memory.fill(at(products), 0, 3072 << complex);
  for (let j = 0; j < columns; j += 8) {
    const out = at(products) + ((128 * j) << complex);
    const b = at(vectors) + panel * ((column + j) >> 3);
    // No pair lies below the diagonal.
    const rows = min(32, column + j + 8 - first);
    if (unit > 0) {
      multiplyPanel(
        out,
        rows,
        a,
        panel,
        4 * panel,
        b,
        plane,
        bytes,
        complex,
        shared,
        unit,
        1,
        false,
      );
    } else {
      multiplyPanel(out, rows, a, panel, 4 * panel, b, plane, bytes, complex, shared, 1, 0, false);
    }
  }
}

export function pullTile(
  direct: i32,
  turned: i32,
  coordinates: i32,
  gradient: i32,
  scratch: i32,
  first: i32,
  column: i32,
  columns: i32,
  leading: i32,
  count: i32,
  depth: i32,
  complex: i32,
  qubits: i32,
  unit: f32,
): void {
  const integer = i32(unit > 0);
  const aPanel = panelBytes(count | 64, integer);
  const aPlane = aPanel * ((depth + 4) >> 3);
  const bPlane = panelBytes(4 * columns, integer);
  const shared = at(scratch);
  // The four panels of the strip, and then those of the columns that move.
  for (let j = -32; j < max(0, min(columns, leading - column)); j += 8) {
    const target = j < 0 ? first + 32 + j : column + j;
    const from = j < 0 ? max(column, target) : first;
    const to = j < 0 ? column + columns : min(first + 32, target + 8);
    if (to <= from) continue;
    const out = at(gradient) + ((4 * depth * target) << complex);
    const a = at(coordinates) + panelBytes(from, integer);
    const b =
      j < 0
        ? at(turned) + panelBytes(columns * ((32 + j) >> 3) + from - column, integer)
        : at(direct) + panelBytes(4 * j, integer);
    const bytes = panelBytes(to - from, integer);
    if (integer) {
      multiplyPanel(
        out,
        depth,
        a,
        aPanel,
        aPlane,
        b,
        bPlane,
        bytes,
        complex,
        shared,
        unit,
        1,
        true,
      );
      continue;
    }
    // For qubits, r times x and then m times ±ix.
    for (let part = 0; part <= qubits; part++) {
      const x = a + aPlane * (j < 0 ? 2 * part : part);
      multiplyPanel(
        out,
        depth,
        x,
        aPanel,
        aPlane,
        b + bPlane * part,
        bPlane,
        bytes,
        complex - qubits,
        shared,
        1,
        0,
        true,
      );
    }
  }
}

/** The closeness of four products. That of points is linear, so their product gives way to its slope. */
function closenessAt(g: usize, complex: i32, offset: f32): v128 {
  const re = v128.load(g);
  if (complex) return addProduct(f32x4.mul(re, re), v128.load(g, 32), v128.load(g, 32), 0);
  if (offset < 0) return f32x4.mul(re, re);
  v128.store(g, f32x4.splat((1 - offset) / 2));
  return f32x4.pmax(
    addProduct(f32x4.splat(offset), f32x4.splat(1 - offset), re, 0),
    f32x4.splat(0),
  );
}

export function measureTile(
  products: i32,
  slots: i32,
  first: i32,
  column: i32,
  columns: i32,
  leading: i32,
  size: i32,
  complex: i32,
  offset: f32,
): f32 {
  const empty = f32x4.splat(-1);
  let largest = empty;
  let g = at(products);
  let out = at(slots);
  for (let j = column; j < column + columns; j += 8) {
    const edge = j < first + 32 || j + 8 > size || first + 32 > leading;
    for (let i = first; i < first + 32; i++, g += 32 << complex, out += 32) {
      let low = closenessAt(g, complex, offset);
      let high = closenessAt(g + 16, complex, offset);
      if (edge) {
        const after = i32x4.splat(i - j);
        const before = i32x4.splat(i < leading ? size - j : 0);
        low = v128.bitselect(low, empty, between(i32x4(0, 1, 2, 3), after, before));
        high = v128.bitselect(high, empty, between(i32x4(4, 5, 6, 7), after, before));
      }
      v128.store(out, low);
      v128.store(out, high, 16);
      // Floats that are not negative sort as integers, whose maximum has less latency.
      largest = i32x4.max_s(largest, i32x4.max_s(low, high));
    }
  }
  return largestOf(largest);
}

function between(index: v128, after: v128, before: v128): v128 {
  return v128.and(i32x4.gt_s(index, after), i32x4.lt_s(index, before));
}
