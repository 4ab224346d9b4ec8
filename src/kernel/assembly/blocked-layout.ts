// Copies between the layouts of the single-precision kernel. The contracts are in ../tuned.ts.
import { largestOf } from './blocked-weights';
import { at } from './lanes';

/** The byte offset of a vector's first coordinate among panels. */
function inPanels(vector: i32, width: i32): usize {
  return (((vector >> 3) * width * 8 + (vector & 7)) as usize) << 2;
}

export function flatten(unit: i32, flat: i32, size: i32, rows: i32, width: i32): void {
  for (let i = 0; i < size; i += 2) {
    let p = at(unit + rows * i);
    for (let k = 0, out = at(flat) + inPanels(i, width); k < rows; k++, p += 16, out += 32) {
      v128.store64_lane(out, f32x4.demote_f64x2_zero(v128.load(p)), 0);
    }
  }
}

export function boundEntries(flat: i32, bounds: i32, count: i32, depth: i32, complex: i32): void {
  const row = (32 << complex) as usize;
  let entry = f32x4.splat(0);
  let column: f32 = 0;
  for (let first = 0; first < count; first += 32) {
    for (let k = 0; k < depth; k++) {
      let sum = f32x4.splat(0);
      for (let i = first; i < first + 32; i += 4) {
        const p = at(flat) + row * (depth * (i >> 3) + k) + 4 * (i & 4);
        let square = f32x4.mul(v128.load(p), v128.load(p));
        if (complex) square = f32x4.add(square, f32x4.mul(v128.load(p, 32), v128.load(p, 32)));
        entry = i32x4.max_s(entry, square);
        sum = f32x4.add(sum, square);
      }
      sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
      column = max(column, f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1));
    }
  }
  store<f64>(at(bounds), largestOf(entry));
  store<f64>(at(bounds + 1), column);
}

export function addFloats(out: i32, keep: f32, source: i32, factor: f32, length: i32): void {
  const a = f32x4.splat(keep);
  const b = f32x4.splat(factor);
  for (let o = at(out), p = at(source), end = at(out + length); o < end; o += 16, p += 16) {
    v128.store(o, f32x4.add(f32x4.mul(v128.load(o), a), f32x4.mul(v128.load(p), b)));
  }
}

export function unpack(panels: i32, gradient: i32, size: i32, rows: i32, width: i32): void {
  for (let i = 0; i < size; i += 2) {
    let out = at(gradient + rows * i);
    for (let k = 0, p = at(panels) + inPanels(i, width); k < rows; k++, p += 32, out += 16) {
      v128.store(out, f64x2.promote_low_f32x4(v128.load64_zero(p)));
    }
  }
}
