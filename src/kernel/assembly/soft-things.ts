// From the representatives to every thing and its image, and from the pulls on images back to a gradient.
import { addProduct, copy, mul, nextNoise, Orbit, ORBIT, Soft, spreadTotal } from './soft-state';

/** out = a square matrix, by columns, times x. Both are padded. */
function applyMatrix(out: usize, matrix: usize, x: usize, bytes: usize): void {
  for (let k: usize = 0; k < bytes; k += 16) {
    let sum = f32x4.splat(0);
    for (let p = x, q = matrix + k; p < x + bytes; p += 16, q += 4 * bytes) {
      const low = addProduct(
        mul(v128.load32_splat(p), v128.load(q)),
        v128.load32_splat(p, 4),
        v128.load(q + bytes),
      );
      const high = addProduct(
        mul(v128.load32_splat(p, 8), v128.load(q + 2 * bytes)),
        v128.load32_splat(p, 12),
        v128.load(q + 3 * bytes),
      );
      sum = f32x4.add(sum, f32x4.add(low, high));
    }
    v128.store(out + k, sum);
  }
}

/** Takes from x its component along a unit column. Only real things have several. */
function takeAway(x: usize, column: usize, bytes: usize): void {
  let along = f32x4.splat(0);
  for (let k: usize = 0; k < bytes; k += 16) {
    along = addProduct(along, v128.load(x + k), v128.load(column + k));
  }
  along = spreadTotal(along);
  for (let k: usize = 0; k < bytes; k += 16) {
    v128.store(x + k, f32x4.sub(v128.load(x + k), mul(along, v128.load(column + k))));
  }
}

function rescale(x: usize, squares: v128, bytes: usize): void {
  const squared = f32x4.pmax(spreadTotal(squares), f32x4.splat(1e-30));
  const inverse = f32x4.div(f32x4.splat(1), f32x4.sqrt(squared));
  for (let k: usize = 0; k < bytes; k += 16) v128.store(x + k, mul(v128.load(x + k), inverse));
}

function orthonormalize(s: Soft, thing: usize): void {
  const bytes = s.columnBytes;
  for (let column = thing; column < thing + s.thingBytes; column += bytes) {
    for (let other = thing; other < column; other += bytes) {
      takeAway(column, other, bytes);
    }
    let squares = f32x4.splat(0);
    for (let p = column; p < column + bytes; p += 16) {
      squares = addProduct(squares, v128.load(p), v128.load(p));
    }
    rescale(column, squares, bytes);
  }
}

/**
 * A subspace's image is the upper triangle of its projector, row by row, scaled so that the product of
 * two is their closeness. What a row writes past its end, the next one overwrites.
 */
function embed(s: Soft, index: i32): void {
  const thing = s.things + s.thingBytes * index;
  const bytes = s.columnBytes;
  const last = thing + s.thingBytes;
  const end = thing + 4 * s.ambient;
  const beside = f32x4.splat(load<f32>(s.entries, 20));
  const first = f32x4.replace_lane(beside, 0, load<f32>(s.entries, 8));
  let out = s.images + s.imageBytes * index;
  for (let row = thing; row < end; out += end - row, row += 4) {
    const a = v128.load32_splat(row);
    const b = v128.load32_splat(row + bytes);
    for (let p = row, factors = first; p < end; p += 16, factors = beside) {
      let sum = addProduct(mul(a, v128.load(p)), b, v128.load(p + bytes));
      for (let c = 2 * bytes; row + c < last; c += bytes) {
        sum = addProduct(sum, v128.load32_splat(row + c), v128.load(p + c));
      }
      v128.store(out + p - row, mul(sum, factors));
    }
  }
  v128.store(out, f32x4.splat(0));
}

/** Makes the thing at `first` a valid representative of an orbit, and writes the other members after it. */
export function complete(s: Soft, orbit: Orbit, first: i32): void {
  const bytes = s.thingBytes;
  const thing = s.things + bytes * first;
  if (orbit.projection) {
    copy(s.matrix, thing, bytes);
    applyMatrix(thing, orbit.projection, s.matrix, bytes);
  }
  orthonormalize(s, thing);
  const columnBytes = s.columnBytes;
  for (let k = 1, step = orbit.steps; k < orbit.count; k++, step += 8) {
    const from = thing + bytes * load<u32>(step);
    for (let c: usize = 0; c < bytes; c += columnBytes) {
      applyMatrix(thing + bytes * k + c, load<u32>(step, 4), from + c, columnBytes);
    }
  }
  if (s.rank > 1) for (let k = 0; k < orbit.count; k++) embed(s, first + k);
}

/** Puts the representatives at `point` plus a step along a direction, and everything else after them. */
export function place(s: Soft, direction: usize, step: f32): void {
  const bytes = s.thingBytes;
  const shift = direction - s.point;
  const plain = s.rank == 1 && !s.symmetric;
  const last = s.length - 4;
  const level = load<f32>(s.point + last);
  // A first long step must not carry the level to 1, where nothing touches.
  s.level = level + min<f32>(step * s.levelScale * load<f32>(direction + last), (1 - level) / 4);
  let factor = f32x4.splat(step);
  for (let o = s.orbits, end = s.orbitsEnd, p = s.point; o < end; o += ORBIT, p += bytes) {
    const orbit = changetype<Orbit>(o);
    const thing = s.things + bytes * orbit.first;
    if (!plain) factor = f32x4.splat(step / orbit.scale);
    let squares = f32x4.splat(0);
    for (let k: usize = 0; k < bytes; k += 16) {
      const x = addProduct(v128.load(p + k), factor, v128.load(p + shift + k));
      squares = addProduct(squares, x, x);
      v128.store(thing + k, x);
    }
    if (plain) rescale(thing, squares, bytes);
    else complete(s, orbit, orbit.first);
  }
}

/** Makes the representatives, as they were last placed, the `point`. */
export function keep(s: Soft): void {
  const bytes = s.thingBytes;
  store<f32>(s.point + s.length - 4, s.level);
  if (!s.symmetric) return copy(s.point, s.things, bytes * s.size);
  for (let o = s.orbits, p = s.point; o < s.orbitsEnd; o += ORBIT, p += bytes) {
    copy(p, s.things + bytes * changetype<Orbit>(o).first, bytes);
  }
}

export function settle(state: usize): void {
  const s = changetype<Soft>(state);
  place(s, s.point, 0);
  keep(s);
}

/** Noise in the coordinates of a thing, and none in its padding. */
export function addNoise(s: Soft, thing: usize, kept: v128): void {
  const bytes = s.columnBytes;
  for (let column = thing; column < thing + s.thingBytes; column += bytes) {
    let left = i32x4.sub(i32x4.splat(s.ambient), i32x4(0, 1, 2, 3));
    for (let p = column; p < column + bytes; p += 16, left = i32x4.sub(left, i32x4.splat(4))) {
      const noise = v128.and(nextNoise(s.noise), i32x4.gt_s(left, i32x4.splat(0)));
      v128.store(p, addProduct(noise, kept, v128.load(p)));
    }
  }
}

/** The gradient for a basis Q, from the gradient G for its projector, is 2·G·Q. */
function pullOnBasis(s: Soft, out: usize, pull: usize, thing: usize): void {
  const matrix = s.matrix;
  for (let entry = s.entries, last = s.entriesEnd; entry < last; entry += 12, pull += 4) {
    const value = load<f32>(pull) * load<f32>(entry, 8);
    const onDiagonal = load<u32>(entry) == load<u32>(entry, 4);
    store<f32>(matrix + load<u32>(entry), value);
    store<f32>(matrix + load<u32>(entry, 4), onDiagonal ? value + value : value);
  }
  const bytes = s.columnBytes;
  for (let c: usize = 0; c < s.thingBytes; c += bytes) {
    applyMatrix(out + c, matrix, thing + c, bytes);
    for (let other: usize = 0; other < s.thingBytes; other += bytes) {
      takeAway(out + c, thing + other, bytes);
    }
  }
}

/** Turns the pulls on the representatives into a gradient along which they can move. */
export function gather(s: Soft, gradient: usize, factor: f32): void {
  const bytes = s.thingBytes;
  const imageBytes = s.imageBytes;
  const zero = f32x4.splat(0);
  for (
    let o = s.orbits, end = s.orbitsEnd, g = gradient, pull = s.pulls;
    o < end;
    o += ORBIT, g += bytes, pull += imageBytes
  ) {
    const orbit = changetype<Orbit>(o);
    const thing = s.things + bytes * orbit.first;
    const scale = f32x4.splat(factor * orbit.scale);
    if (s.rank > 1) {
      pullOnBasis(s, g, pull, thing);
      for (let p = g; p < g + bytes; p += 16) v128.store(p, mul(scale, v128.load(p)));
      continue;
    }
    let radial = zero;
    for (let k: usize = 0; k < bytes; k += 16) {
      radial = addProduct(radial, v128.load(pull + k), v128.load(thing + k));
    }
    radial = spreadTotal(radial);
    for (let k: usize = 0; k < bytes; k += 16) {
      const along = f32x4.sub(v128.load(pull + k), mul(radial, v128.load(thing + k)));
      v128.store(g + k, mul(scale, along));
    }
  }
}
