// Lists of pairs among orbits. The contracts are in ../turned.ts.
import { addProduct, at, pairOfTotals, productDifference, productSum } from './lanes';
import { closenessOf, swap } from './neighbours';

export function listSlots(
  closeness: i32,
  turns: i32,
  list: i32,
  count: i32,
  capacity: i32,
  row: i32,
  from: i32,
  to: i32,
  order: i32,
  lanes: i32,
  cut: f64,
): i32 {
  const floor = lanes == 2 ? f64x2.splat(cut) : f32x4.splat(cut as f32);
  for (let strand = 0, p = at(closeness); strand < 2 * (to - from); strand++) {
    const a = row + (strand & 1);
    for (let place = 0; place < order; place++, p += 16) {
      const u = v128.load(p);
      let found =
        lanes == 2 ? i64x2.bitmask(f64x2.ge(u, floor)) : i32x4.bitmask(f32x4.ge(u, floor));
      for (; found; found &= found - 1) {
        const b = lanes * (from + (strand >> 1)) + ctz(found);
        const turn = load<i32>(at(turns) + 4 * place);
        if (b < a || (b == a && 2 * turn > order)) continue;
        if (count == capacity) return -1;
        store<i32>(at(list + count), a | (b << 16));
        store<i32>(at(list + count++), turn, 4);
      }
    }
  }
  return count;
}

export function measureTurned(
  flat: i32,
  rotations: i32,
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
  const signs = complex ? f64x2(1, -1) : f64x2.splat(0);
  for (let slot = from; slot < to; slot++) {
    let a = at(flat) + bytes * load<u16>(at(list + slot));
    let b = at(flat) + bytes * load<u16>(at(list + slot), 2);
    let w = at(rotations) + 2 * bytes * load<i32>(at(list + slot), 4);
    let straight = f64x2.splat(0);
    let crossed = straight;
    const end = a + bytes;
    do {
      const x = v128.load(a);
      const y = productSum(v128.load(b), v128.load(w), swap(v128.load(b)), v128.load(w, 16));
      straight = addProduct(straight, x, y);
      crossed = addProduct(crossed, x, swap(y));
      a += 16;
      b += 16;
      w += 32;
    } while (a < end);
    const product = pairOfTotals(straight, f64x2.mul(crossed, signs));
    store<f64>(at(closeness + slot), closenessOf(product, offset));
    v128.store(at(products + 2 * slot), product);
  }
}

export function accumulateTurned(
  flat: i32,
  rotations: i32,
  list: i32,
  products: i32,
  weights: i32,
  pulls: i32,
  from: i32,
  to: i32,
  width: i32,
  offset: f64,
): void {
  const bytes = at(width);
  const shift = at(pulls) - at(flat);
  const signs = f64x2(1, -1);
  for (let slot = from; slot < to; slot++) {
    const weight = load<f64>(at(weights + slot));
    if (weight == 0) continue;
    let a = at(flat) + bytes * load<u16>(at(list + slot));
    let b = at(flat) + bytes * load<u16>(at(list + slot), 2);
    let w = at(rotations) + 2 * bytes * load<i32>(at(list + slot), 4);
    const slope = offset < 0 ? load<f64>(at(products + 2 * slot)) : (1 - offset) / 2;
    const re = f64x2.splat(weight * slope);
    const im = f64x2.mul(f64x2.splat(weight * load<f64>(at(products + 2 * slot), 8)), signs);
    const end = a + bytes;
    do {
      // The conjugate of the weighted product, times this plane's rotation.
      const cos = productDifference(re, v128.load(w), im, v128.load(w, 16));
      const sin = productSum(re, v128.load(w, 16), im, v128.load(w));
      const x = v128.load(a);
      const y = v128.load(b);
      v128.store(a + shift, f64x2.add(v128.load(a + shift), productSum(cos, y, sin, swap(y))));
      const onB = productDifference(cos, x, sin, swap(x));
      v128.store(b + shift, f64x2.add(v128.load(b + shift), onB));
      a += 16;
      b += 16;
      w += 32;
    } while (a < end);
  }
}
