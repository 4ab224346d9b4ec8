// One tile of the single-precision kernel: 32 vectors against up to 64, as three matrix products.
import { at } from './lanes';

/** Bytes in a row of a tile. */
const ROW: usize = 256;

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/**
 * out[4×8] (+)= Σₜ a[t][4] · b[t][8], in eight registers. The four entries of `a` are adjacent, or
 * lie down a column of the tile. Both flags are constants wherever this is inlined.
 */
// @inline
function multiplyBlock(
  out: usize,
  outRow: usize,
  a: usize,
  aStep: usize,
  b: usize,
  bStep: usize,
  count: i32,
  downColumn: bool,
  add: bool,
): void {
  const zero = f32x4.splat(0);
  let s0 = add ? v128.load(out) : zero;
  let t0 = add ? v128.load(out, 16) : zero;
  let s1 = add ? v128.load(out + outRow) : zero;
  let t1 = add ? v128.load(out + outRow, 16) : zero;
  let s2 = add ? v128.load(out + 2 * outRow) : zero;
  let t2 = add ? v128.load(out + 2 * outRow, 16) : zero;
  let s3 = add ? v128.load(out + 3 * outRow) : zero;
  let t3 = add ? v128.load(out + 3 * outRow, 16) : zero;
  const end = a + aStep * count;
  let p = a;
  let q = b;
  do {
    const low = v128.load(q);
    const high = v128.load(q, 16);
    let x = v128.load32_splat(p);
    s0 = addProduct(s0, x, low);
    t0 = addProduct(t0, x, high);
    x = downColumn ? v128.load32_splat(p, 256) : v128.load32_splat(p, 4);
    s1 = addProduct(s1, x, low);
    t1 = addProduct(t1, x, high);
    x = downColumn ? v128.load32_splat(p, 512) : v128.load32_splat(p, 8);
    s2 = addProduct(s2, x, low);
    t2 = addProduct(t2, x, high);
    x = downColumn ? v128.load32_splat(p, 768) : v128.load32_splat(p, 12);
    s3 = addProduct(s3, x, low);
    t3 = addProduct(t3, x, high);
    p += aStep;
    q += bStep;
  } while (p < end);
  v128.store(out, s0);
  v128.store(out, t0, 16);
  v128.store(out + outRow, s1);
  v128.store(out + outRow, t1, 16);
  v128.store(out + 2 * outRow, s2);
  v128.store(out + 2 * outRow, t2, 16);
  v128.store(out + 3 * outRow, s3);
  v128.store(out + 3 * outRow, t3, 16);
}

export function measureTile(
  packed: i32,
  panels: i32,
  products: i32,
  closeness: i32,
  first: i32,
  column: i32,
  columns: i32,
  size: i32,
  rows: i32,
  width: i32,
  complex: i32,
  offset: f32,
): f32 {
  for (let j = 0; j < columns; j += 8) {
    const panel = at(panels) + 4 * width * (column + j);
    for (let r = 0; r < 32 << complex; r += 4) {
      const out = at(products) + ROW * r + 4 * j;
      multiplyBlock(out, ROW, at(packed) + 4 * rows * r, 16, panel, 32, rows, false, false);
    }
  }
  const empty = f32x4.splat(-1);
  const slope = f32x4.splat(1 - offset);
  let largest = empty;
  for (let i = 0; i < 32; i++) {
    let g = at(products) + ROW * (i << complex);
    let out = at(closeness) + 4 * columns * i;
    let index = i32x4.add(i32x4.splat(column), i32x4(0, 1, 2, 3));
    const edge = column == first || column + columns > size;
    for (const end = out + 4 * columns; out < end; out += 16, g += 16) {
      const re = v128.load(g);
      let u = f32x4.mul(re, re);
      if (complex) u = addProduct(u, v128.load(g, 256), v128.load(g, 256));
      else if (offset >= 0) {
        u = f32x4.pmax(addProduct(f32x4.splat(offset), slope, re), f32x4.splat(0));
        v128.store(g, f32x4.mul(slope, f32x4.splat(0.5)));
      }
      if (edge) {
        const after = i32x4.gt_s(index, i32x4.splat(first + i));
        u = v128.bitselect(u, empty, v128.and(after, i32x4.lt_s(index, i32x4.splat(size))));
        index = i32x4.add(index, i32x4.splat(4));
      }
      v128.store(out, u);
      // Floats that are not negative sort as integers, whose maximum has less latency.
      largest = i32x4.max_s(largest, u);
    }
  }
  largest = i32x4.max_s(largest, v128.shuffle<f32>(largest, largest, 2, 3, 0, 1));
  return max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1));
}

export function pullTile(
  products: i32,
  weights: i32,
  lifted: i32,
  flat: i32,
  pulls: i32,
  gradient: i32,
  column: i32,
  columns: i32,
  rows: i32,
  width: i32,
  complex: i32,
): void {
  const bytes = (4 * width) as usize;
  const height = 32 << complex;
  for (let i = 0, w = at(weights); i < 32; i++) {
    let g = at(products) + ROW * (i << complex);
    for (const end = w + 4 * columns; w < end; w += 16, g += 16) {
      v128.store(g, f32x4.mul(v128.load(g), v128.load(w)));
      if (complex) v128.store(g, f32x4.mul(v128.load(g, 256), v128.load(w)), 256);
    }
  }
  for (let j = 0; j < columns; j += 8) {
    const panel = at(gradient) + bytes * (column + j);
    for (let k = 0; k < rows; k += 4) {
      multiplyBlock(
        panel + 32 * k,
        32,
        at(lifted) + 4 * k,
        bytes,
        at(products) + 4 * j,
        ROW,
        height,
        false,
        true,
      );
    }
  }
  for (let k = 0; k < rows; k += 8) {
    const others = at(flat) + bytes * column + 4 * k;
    for (let r = 0; r < height; r += 4) {
      const out = at(pulls) + bytes * r + 4 * k;
      multiplyBlock(out, bytes, at(products) + ROW * r, 4, others, bytes, columns, true, true);
    }
  }
}
