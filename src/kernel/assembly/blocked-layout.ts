// Copies between the layouts of the single-precision kernel. The contracts are in ../tuned.ts.
import { at } from './lanes';

/** The byte offset of a vector's first coordinate among panels. */
function inPanels(vector: i32, width: i32): usize {
  return (((vector >> 3) * width * 8 + (vector & 7)) as usize) << 2;
}

export function flatten(unit: i32, flat: i32, size: i32, rows: i32, width: i32): void {
  for (let i = 0; i < size; i += 2) {
    let p = at(unit + rows * i);
    for (let k = 0, out = at(flat) + 4 * width * i; k < rows; k++, p += 16, out += 4) {
      const two = f32x4.demote_f64x2_zero(v128.load(p));
      v128.store32_lane(out, two, 0);
      v128.store32_lane(out + 4 * width, two, 1);
    }
  }
}

export function toPanels(flat: i32, panels: i32, size: i32, rows: i32, width: i32): void {
  for (let i = 0; i < size; i++) {
    let out = at(panels) + inPanels(i, width);
    for (let k = 0, p = at(flat) + 4 * width * i; k < rows; k++, p += 4, out += 32) {
      store<f32>(out, load<f32>(p));
    }
  }
}

export function liftStrip(
  flat: i32,
  lifted: i32,
  packed: i32,
  first: i32,
  rows: i32,
  width: i32,
  complex: i32,
): void {
  for (let r = 0; r < 32 << complex; r++) {
    const source = at(flat) + 4 * width * (first + (r >> complex));
    const turned = r & complex;
    const row = at(lifted) + 4 * width * r;
    const group = at(packed) + 4 * ((r & ~3) * rows + (r & 3));
    for (let k = 0; k < rows; k++) {
      const entry = load<f32>(source + 4 * (k ^ turned));
      const value = turned & ~k ? -entry : entry;
      store<f32>(row + 4 * k, value);
      store<f32>(group + 16 * k, value);
    }
  }
}

export function foldStrip(
  pulls: i32,
  gradient: i32,
  first: i32,
  rows: i32,
  width: i32,
  complex: i32,
): void {
  for (let i = 0; i < 32; i++) {
    const row = at(pulls) + 4 * width * (i << complex);
    let out = at(gradient) + inPanels(first + i, width);
    for (let k = 0; k < rows; k++, out += 32) {
      let value = load<f32>(row + 4 * k);
      if (complex) {
        const turned = load<f32>(row + 4 * (width + (k ^ 1)));
        value += k & 1 ? -turned : turned;
      }
      store<f32>(out, load<f32>(out) + value);
    }
  }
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
