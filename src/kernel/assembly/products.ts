// Loops over the rows and columns of a matrix.
import { addProduct, at, productDifference, productSum } from './lanes';

/** The rows that a transposition reads side by side: one cache line of each row that it writes. */
const BAND = 8;

export function addTransposed(out: i32, factor: f64, source: i32, rows: i32, columns: i32): void {
  for (let from = 0; from < rows; from += BAND) {
    const bytes = at(min(BAND, rows - from));
    for (let j = 0; j < columns; j++) {
      let p = at(source + from * columns + j);
      for (let o = at(out + j * rows + from), end = o + bytes; o < end; o += 8, p += at(columns)) {
        store<f64>(o, factor * load<f64>(p) + load<f64>(o));
      }
    }
  }
}

/** Adds the first `width` of four sums. */
// @inline
function addToRow(o: usize, low: v128, high: v128, scale: v128, width: i32): void {
  low = f64x2.mul(low, scale);
  high = f64x2.mul(high, scale);
  if (width >= 2) {
    v128.store(o, f64x2.add(v128.load(o), low));
    if (width === 4) v128.store(o, f64x2.add(v128.load(o, 16), high), 16);
    low = high;
    o += 16;
  }
  if (width & 1) store<f64>(o, f64x2.extract_lane(low, 0) + load<f64>(o));
}

export function addMatrixProduct(
  out: i32,
  outDown: i32,
  factor: f64,
  a: i32,
  aDown: i32,
  aAcross: i32,
  b: i32,
  bDown: i32,
  bAcross: i32,
  rows: i32,
  inner: i32,
  columns: i32,
  panel: i32,
): void {
  const scale = f64x2.splat(factor);
  const step = at(aAcross);
  const line = at(outDown);
  const end = at(panel + 4 * inner);
  for (let j = 0; j < columns; j += 4) {
    const width = min(4, columns - j);
    // Four columns of B lie side by side in the panel. Past the last, that one is repeated.
    const second = at(min(1, width - 1) * bAcross);
    const third = at(min(2, width - 1) * bAcross);
    const fourth = at((width - 1) * bAcross);
    let to = at(panel);
    let from = at(b + j * bAcross);
    do {
      v128.store(to, v128.load64_lane(from + second, v128.load64_zero(from), 1));
      v128.store(to, v128.load64_lane(from + fourth, v128.load64_zero(from + third), 1), 16);
      to += 32;
      from += at(bDown);
    } while (to < end);
    for (let i = 0; i < rows; i += 4) {
      const height = min(4, rows - i);
      const down1 = at(min(1, height - 1) * aDown);
      const down2 = at(min(2, height - 1) * aDown);
      const down3 = at((height - 1) * aDown);
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let t0 = s0;
      let t1 = s0;
      let t2 = s0;
      let t3 = s0;
      let q = at(panel);
      let p = at(a + i * aDown);
      // Out of a loop that might not run, the engine would not hoist the three distances.
      do {
        const low = v128.load(q);
        const high = v128.load(q, 16);
        let x = v128.load64_splat(p);
        s0 = addProduct(s0, x, low);
        t0 = addProduct(t0, x, high);
        x = v128.load64_splat(p + down1);
        s1 = addProduct(s1, x, low);
        t1 = addProduct(t1, x, high);
        x = v128.load64_splat(p + down2);
        s2 = addProduct(s2, x, low);
        t2 = addProduct(t2, x, high);
        x = v128.load64_splat(p + down3);
        s3 = addProduct(s3, x, low);
        t3 = addProduct(t3, x, high);
        q += 32;
        p += step;
      } while (q < end);
      const o = at(out + i * outDown + j);
      addToRow(o, s0, t0, scale, width);
      if (height > 1) addToRow(o + line, s1, t1, scale, width);
      if (height > 2) addToRow(o + 2 * line, s2, t2, scale, width);
      if (height > 3) addToRow(o + 3 * line, s3, t3, scale, width);
    }
  }
}

export function rotate(a: i32, b: i32, cos: f64, sin: f64, count: i32): void {
  const c = f64x2.splat(cos);
  const s = f64x2.splat(sin);
  for (let p = at(a), q = at(b), end = at(a + count); p < end; p += 16, q += 16) {
    const x = v128.load(p);
    const y = v128.load(q);
    v128.store(p, productDifference(c, x, s, y));
    v128.store(q, productSum(s, x, c, y));
  }
}

export function symmetrize(
  out: i32,
  source: i32,
  sign: f64,
  order: i32,
  blocks: i32,
  sums: i32,
): void {
  let size = 0.0;
  let asymmetry = 0.0;
  for (let first = 0; first < blocks * order * order; first += order * order) {
    for (let i = 0; i < order; i++) {
      let mirror = first + i * (order + 1);
      for (let k = mirror; k < first + (i + 1) * order; k++, mirror += order) {
        const upper = load<f64>(at(source + k));
        const lower = sign * load<f64>(at(source + mirror));
        store<f64>(at(out + k), 0.5 * (upper + lower));
        size += abs(upper + lower);
        asymmetry += abs(upper - lower);
      }
    }
  }
  store<f64>(at(sums), size);
  store<f64>(at(sums), asymmetry, 8);
}
