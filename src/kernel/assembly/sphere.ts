import { addProduct, at, productDifference } from './lanes';

/** The dot product of two blocks, lane by lane. */
function laneDot(a: usize, b: usize, bytes: usize): v128 {
  let sum = f64x2.splat(0);
  for (let k: usize = 0; k < bytes; k += 16) {
    sum = addProduct(sum, v128.load(a + k), v128.load(b + k));
  }
  return sum;
}

export function normalize(x: i32, unit: i32, inverseNorms: i32, blocks: i32, rows: i32): void {
  const bytes = at(2 * rows);
  for (let b = 0, p = at(x), q = at(unit); b < blocks; b++, p += bytes, q += bytes) {
    const squared = laneDot(p, p, bytes);
    // The empty lane of an odd frame stays zero.
    const inverse = v128.and(
      f64x2.div(f64x2.splat(1), f64x2.sqrt(squared)),
      f64x2.gt(squared, f64x2.splat(0)),
    );
    v128.store(at(inverseNorms + 2 * b), inverse);
    for (let k: usize = 0; k < bytes; k += 16) {
      v128.store(q + k, f64x2.mul(v128.load(p + k), inverse));
    }
  }
}

export function project(
  gradient: i32,
  unit: i32,
  inverseNorms: i32,
  scale: f64,
  blocks: i32,
  rows: i32,
): void {
  const bytes = at(2 * rows);
  for (let b = 0, g = at(gradient), u = at(unit); b < blocks; b++, g += bytes, u += bytes) {
    const factor = f64x2.mul(v128.load(at(inverseNorms + 2 * b)), f64x2.splat(scale));
    const radial = f64x2.mul(laneDot(g, u, bytes), factor);
    for (let k: usize = 0; k < bytes; k += 16) {
      v128.store(g + k, productDifference(v128.load(g + k), factor, v128.load(u + k), radial));
    }
  }
}
