// Where a soft packing is crowded, and where it has room.
import { closenessOf, products } from './soft-law';
import { addProduct, SQUARED_COMPLEX, copy, Orbit, ORBIT, Soft, total } from './soft-state';
import { addNoise, complete } from './soft-things';

/** Σ excess² of the thing at an index, over the other things below `count`. */
export function crowding(state: usize, index: i32, count: i32, level: f32): f32 {
  const s = changetype<Soft>(state);
  const bytes = s.imageBytes;
  const own = s.images + bytes * index;
  let sum = f32x4.splat(0);
  let indices = i32x4(0, 1, 2, 3);
  for (let k = 0; k < count; k += 4, indices = i32x4.add(indices, i32x4.splat(4))) {
    const re = products(own, s.images + bytes * k, bytes, false);
    const im = s.law == SQUARED_COMPLEX ? products(own, s.images + bytes * k, bytes, true) : re;
    const u = closenessOf(re, im, s.law);
    const others = v128.andnot(
      i32x4.lt_s(indices, i32x4.splat(count)),
      i32x4.eq(indices, i32x4.splat(index)),
    );
    const excess = v128.and(f32x4.pmax(f32x4.sub(u, f32x4.splat(level)), f32x4.splat(0)), others);
    sum = addProduct(sum, excess, excess);
  }
  return total(sum);
}

export function moveToHole(state: usize, index: i32, samples: i32, level: f32): void {
  const s = changetype<Soft>(state);
  const orbit = changetype<Orbit>(s.orbits + ORBIT * index);
  const bytes = s.thingBytes;
  const spare = s.things + bytes * s.size;
  const representative = s.point + bytes * index;
  let least = f32.MAX_VALUE;
  for (let k = 0; k < samples; k++) {
    addNoise(s, spare, f32x4.splat(0));
    addNoise(s, spare, f32x4.splat(1));
    complete(s, orbit, s.size);
    const crowded = crowding(state, s.size, s.size + orbit.count, level);
    if (crowded >= least) continue;
    least = crowded;
    copy(representative, spare, bytes);
  }
  copy(s.things + bytes * orbit.first, representative, bytes);
  complete(s, orbit, orbit.first);
}
