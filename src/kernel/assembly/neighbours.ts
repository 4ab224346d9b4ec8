// Pairs on a list. Each vector is a row of `width` doubles, and a pair is the indices of two rows.
import { addProduct, at, pairOfTotals, productSum, total } from './lanes';

export function swap(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 0);
}

function productOf(a: usize, b: usize, bytes: usize, complex: i32): v128 {
  let straight = f64x2.splat(0);
  let crossed = straight;
  let k: usize = 0;
  do {
    const x = v128.load(a + k);
    const y = v128.load(b + k);
    straight = addProduct(straight, x, y);
    if (complex) crossed = addProduct(crossed, x, swap(y));
    k += 16;
  } while (k < bytes);
  return pairOfTotals(straight, f64x2.mul(crossed, f64x2(1, -1)));
}

export function closenessOf(product: v128, offset: f64): f64 {
  if (offset < 0) return total(f64x2.mul(product, product));
  return max(0, offset + (1 - offset) * f64x2.extract_lane(product, 0));
}

export function toRows(unit: i32, flat: i32, anchor: i32, size: i32, rows: i32, width: i32): f64 {
  let farthest = f64x2.splat(0);
  const shift = at(anchor) - at(flat);
  const bytes = at(width);
  for (let i = 0; i < size; i += 2) {
    let moved = f64x2.splat(0);
    for (
      let k = 0, p = at(unit + rows * i), out = at(flat + width * i);
      k < rows;
      k++, p += 16, out += 8
    ) {
      const x = v128.load(p);
      v128.store64_lane(out, x, 0);
      v128.store64_lane(out + bytes, x, 1);
      const step = f64x2.sub(
        x,
        v128.load64_lane(out + shift + bytes, v128.load64_zero(out + shift), 1),
      );
      moved = addProduct(moved, step, step);
    }
    farthest = f64x2.pmax(farthest, moved);
  }
  return max(f64x2.extract_lane(farthest, 0), f64x2.extract_lane(farthest, 1));
}

export function findNeighbours(
  flat: i32,
  sorted: i32,
  list: i32,
  count: i32,
  capacity: i32,
  size: i32,
  width: i32,
  complex: i32,
  offset: f64,
  angle: f64,
  cut: f64,
  from: i32,
  to: i32,
): i32 {
  const bytes = at(width);
  const end = at(sorted + 3 * size);
  for (let p = at(sorted + 3 * from); p < at(sorted + 3 * to); p += 24) {
    const second = load<f64>(p, 16);
    const i = load<f64>(p, 8) as i32;
    const last = load<f64>(p) + angle;
    for (let q = p + 24; q < end && load<f64>(q) <= last; q += 24) {
      if (abs(load<f64>(q, 16) - second) > angle) continue;
      const j = load<f64>(q, 8) as i32;
      const product = productOf(at(flat) + bytes * i, at(flat) + bytes * j, bytes, complex);
      if (closenessOf(product, offset) < cut) continue;
      if (count == capacity) return -1;
      store<i32>(at(list + count), i);
      store<i32>(at(list + count++), j, 4);
    }
  }
  return count;
}

export function measureList(
  flat: i32,
  list: i32,
  products: i32,
  closeness: i32,
  from: i32,
  to: i32,
  width: i32,
  complex: i32,
  offset: f64,
): void {
  const bytes = at(width);
  for (let slot = from; slot < to; slot++) {
    const a = at(flat) + bytes * load<i32>(at(list + slot));
    const product = productOf(a, at(flat) + bytes * load<i32>(at(list + slot), 4), bytes, complex);
    store<f64>(at(closeness + slot), closenessOf(product, offset));
    v128.store(at(products + 2 * slot), offset < 0 ? product : f64x2.splat((1 - offset) / 2));
  }
}

export function accumulateList(
  flat: i32,
  list: i32,
  products: i32,
  weights: i32,
  pulls: i32,
  from: i32,
  to: i32,
  width: i32,
  complex: i32,
): void {
  const bytes = at(width);
  const shift = at(pulls) - at(flat);
  for (let slot = from; slot < to; slot++) {
    const weight = load<f64>(at(weights + slot));
    if (weight == 0) continue;
    let a = at(flat) + bytes * load<i32>(at(list + slot));
    let b = at(flat) + bytes * load<i32>(at(list + slot), 4);
    const re = f64x2.splat(weight * load<f64>(at(products + 2 * slot)));
    const im = f64x2.mul(f64x2.splat(weight * load<f64>(at(products + 2 * slot), 8)), f64x2(1, -1));
    for (const end = a + bytes; a < end; a += 16, b += 16) {
      const x = v128.load(a);
      const y = v128.load(b);
      const onA = complex ? productSum(re, y, im, swap(y)) : f64x2.mul(re, y);
      const onB = complex ? f64x2.sub(f64x2.mul(re, x), f64x2.mul(im, swap(x))) : f64x2.mul(re, x);
      v128.store(a + shift, f64x2.add(v128.load(a + shift), onA));
      v128.store(b + shift, f64x2.add(v128.load(b + shift), onB));
    }
  }
}

export function fromRows(blocks: i32, flat: i32, size: i32, rows: i32, width: i32): void {
  const bytes = at(width);
  for (let i = 0; i < size; i += 2) {
    for (
      let k = 0, out = at(blocks + rows * i), p = at(flat + width * i);
      k < rows;
      k++, p += 8, out += 16
    ) {
      v128.store(out, v128.load64_lane(p + bytes, v128.load64_zero(p), 1));
    }
  }
}
