import { addProduct, at, pairOfTotals, productDifference, productSum } from './lanes';

// `own` is block I and `q` runs over the blocks J. The gradient of J is updated in place, `shift`
// bytes from its coordinates. That of I gathers in `sums`, lane by lane, to be folded at the end.

function complexRow(
  own: usize,
  end: usize,
  bytes: usize,
  g: usize,
  w: usize,
  shift: usize,
  sums: usize,
): void {
  const ownEnd = own + bytes;
  for (let q = own; q < end; g += 64, w += 32) {
    const w0 = v128.load(w);
    const w1 = v128.load(w, 16);
    if (!v128.any_true(v128.or(w0, w1))) {
      q += bytes;
      continue;
    }
    const re0 = f64x2.mul(w0, v128.load(g));
    const im0 = f64x2.mul(w0, v128.load(g, 16));
    const re1 = f64x2.mul(w1, v128.load(g, 32));
    const im1 = f64x2.mul(w1, v128.load(g, 48));
    let p = own;
    let s = sums;
    do {
      const xr = v128.load(q);
      const xi = v128.load(q, 16);
      v128.store(s, f64x2.add(v128.load(s), productDifference(re0, xr, im0, xi)));
      v128.store(s, f64x2.add(v128.load(s, 16), productDifference(re1, xr, im1, xi)), 16);
      v128.store(s, f64x2.add(v128.load(s, 32), productSum(re0, xi, im0, xr)), 32);
      v128.store(s, f64x2.add(v128.load(s, 48), productSum(re1, xi, im1, xr)), 48);
      const ar = v128.load64_splat(p);
      const br = v128.load64_splat(p, 8);
      const ai = v128.load64_splat(p, 16);
      const bi = v128.load64_splat(p, 24);
      const re = f64x2.add(productSum(re0, ar, im0, ai), productSum(re1, br, im1, bi));
      const im = f64x2.add(
        productDifference(re0, ai, im0, ar),
        productDifference(re1, bi, im1, br),
      );
      const out = q + shift;
      v128.store(out, f64x2.add(v128.load(out), re));
      v128.store(out, f64x2.add(v128.load(out, 16), im), 16);
      p += 32;
      q += 32;
      s += 64;
    } while (p < ownEnd);
  }
}

function realRow(
  own: usize,
  end: usize,
  bytes: usize,
  g: usize,
  w: usize,
  shift: usize,
  sums: usize,
): void {
  for (let q = own; q < end; q += bytes, g += 64, w += 32) {
    const re0 = f64x2.mul(v128.load(w), v128.load(g));
    const re1 = f64x2.mul(v128.load(w, 16), v128.load(g, 32));
    for (let k: usize = 0, s = sums; k < bytes; k += 16, s += 32) {
      const x = v128.load(q + k);
      v128.store(s, addProduct(v128.load(s), re0, x));
      v128.store(s, addProduct(v128.load(s, 16), re1, x), 16);
      const pull = productSum(re0, v128.load64_splat(own + k), re1, v128.load64_splat(own + k, 8));
      v128.store(q + k + shift, f64x2.add(v128.load(q + k + shift), pull));
    }
  }
}

export function accumulate(
  unit: i32,
  products: i32,
  weights: i32,
  gradient: i32,
  scratch: i32,
  size: i32,
  rows: i32,
  complex: i32,
  from: i32,
  to: i32,
): void {
  const blocks = (size + 1) >> 1;
  const bytes = at(2 * rows);
  const end = at(unit + 2 * rows * blocks);
  const shift = at(gradient) - at(unit);
  const sums = at(scratch);
  for (let block = from, slot = 0; block < to; slot += 4 * (blocks - block), block++) {
    const own = at(unit + 2 * rows * block);
    const g = at(products + 2 * slot);
    if (complex) complexRow(own, end, bytes, g, at(weights + slot), shift, sums);
    else realRow(own, end, bytes, g, at(weights + slot), shift, sums);
    for (let out = own + shift, s = sums; out < own + shift + bytes; out += 16, s += 32) {
      v128.store(out, f64x2.add(v128.load(out), pairOfTotals(v128.load(s), v128.load(s, 16))));
      v128.store(s, f64x2.splat(0));
      v128.store(s, f64x2.splat(0), 16);
    }
  }
}
