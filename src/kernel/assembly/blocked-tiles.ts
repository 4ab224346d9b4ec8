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
    let out = at(closeness) + ROW * i;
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

function baseOf(u: v128, scale: v128, cut: v128, pole: i32): v128 {
  let base = f32x4.mul(u, scale);
  if (pole) {
    base = f32x4.div(scale, f32x4.pmax(f32x4.sub(f32x4.splat(1), u), f32x4.splat(1e-6)));
    base = v128.and(base, f32x4.ge(u, f32x4.splat(0)));
  }
  return v128.and(base, f32x4.gt(base, cut));
}

/** Weighs four products, and returns their terms short of the scale. */
function applyWeight(g: usize, u: usize, weight: v128, complex: i32, pole: i32): v128 {
  v128.store(g, f32x4.mul(v128.load(g), weight));
  if (complex) v128.store(g, f32x4.mul(v128.load(g, 256), weight), 256);
  return f32x4.mul(weight, pole ? f32x4.sub(f32x4.splat(1), v128.load(u)) : v128.load(u));
}

export function weighTile(
  products: i32,
  closeness: i32,
  columns: i32,
  complex: i32,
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
  for (let i = 0; i < 32; i++) {
    let g = at(products) + ROW * (i << complex);
    let u = at(closeness) + ROW * i;
    let sum = f32x4.splat(0);
    for (const end = u + 4 * columns; u < end; u += 64, g += 64) {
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
      const low = f32x4.add(
        applyWeight(g, u, w0, complex, pole),
        applyWeight(g + 16, u + 16, w1, complex, pole),
      );
      const high = f32x4.add(
        applyWeight(g + 32, u + 32, w2, complex, pole),
        applyWeight(g + 48, u + 48, w3, complex, pole),
      );
      sum = f32x4.add(sum, f32x4.add(low, high));
    }
    sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
    total += (f32x4.extract_lane(sum, 0) as f64) + (f32x4.extract_lane(sum, 1) as f64);
  }
  return pole ? total / scale : total * scale;
}

export function pullTile(
  products: i32,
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
