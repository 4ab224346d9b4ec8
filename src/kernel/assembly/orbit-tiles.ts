// The products of two representatives with the orbits of some others. The contracts are in ../cyclic-kernel.ts.
import { at } from './lanes';
import {
  add,
  addToPoint,
  LANES,
  loadSplat,
  minus,
  mul,
  plus,
  POINT,
  REAL,
  Real,
  splat,
  storePoint,
  sub,
} from './real';

/** Where the first coordinate of a representative lies among the panels. */
function inPanels(panels: i32, vector: i32, planes: i32): usize {
  return at(panels) + POINT * planes * (vector / LANES) + REAL * (vector % LANES);
}

export function toPanels(unit: i32, panels: i32, size: i32, rows: i32): void {
  for (let i = 0; i < size; i += 2) {
    let out = inPanels(panels, i, (rows + 1) >> 1);
    for (let p = at(unit + rows * i), end = p + 16 * rows; p < end; p += 16, out += 16) {
      if (LANES == 2) v128.store(out, v128.load(p));
      else v128.store64_lane(out, f32x4.demote_f64x2_zero(v128.load(p)), 0);
    }
  }
}

export function fromPanels(panels: i32, blocks: i32, size: i32, rows: i32): void {
  for (let i = 0; i < size; i += 2) {
    let p = inPanels(panels, i, (rows + 1) >> 1);
    for (let out = at(blocks + rows * i), end = out + 16 * rows; out < end; p += 16, out += 16) {
      v128.store(out, LANES == 2 ? v128.load(p) : f64x2.promote_low_f32x4(v128.load64_zero(p)));
    }
  }
}

export function fillSpectra(
  panels: i32,
  products: i32,
  runs: i32,
  row: i32,
  from: i32,
  to: i32,
  planes: i32,
  order: i32,
  complex: i32,
): void {
  const bytes = POINT * order;
  const own = inPanels(panels, row, planes);
  const half = splat(0.5);
  let out = at(products);
  for (let p = out, end = out + (bytes << complex) * (to - from); p < end; p += POINT) {
    storePoint(p, splat(0), splat(0));
  }
  for (let panel = from; panel < to; panel++, out += bytes << complex) {
    const other = inPanels(panels, LANES * panel, planes);
    for (let run = at(runs), k: usize = 0; k < POINT * planes; run += 12) {
      let re0 = splat(0);
      let im0 = re0;
      let re1 = re0;
      let im1 = re0;
      const end = POINT * load<i32>(run);
      do {
        const xr = v128.load(other + k);
        const xi = v128.load(other + k, 16);
        const ar = loadSplat(own + k);
        const ai = loadSplat(own + k + 16);
        re0 = add(re0, plus(ar, xr, ai, xi));
        im0 = add(im0, minus(ar, xi, ai, xr));
        const br = loadSplat(own + k + REAL);
        const bi = loadSplat(own + k + REAL + 16);
        re1 = add(re1, plus(br, xr, bi, xi));
        im1 = add(im1, minus(br, xi, bi, xr));
        k += POINT;
      } while (k < end);
      const bin = out + POINT * load<i32>(run, 4);
      if (complex) {
        addToPoint(bin, re0, im0);
        addToPoint(bin + bytes, re1, im1);
      } else {
        addToPoint(bin, mul(half, sub(re0, im1)), mul(half, add(re1, im0)));
        const mirror = out + POINT * load<i32>(run, 8);
        addToPoint(mirror, mul(half, add(re0, im1)), mul(half, sub(re1, im0)));
      }
    }
  }
}

/** All ones in the lanes that are below a limit. */
function lanesBelow(limit: i32): v128 {
  return i32x4.lt_s(LANES == 2 ? i32x4(0, 0, 1, 1) : i32x4(0, 1, 2, 3), i32x4.splat(limit));
}

export function fillCloseness(
  products: i32,
  closeness: i32,
  row: i32,
  from: i32,
  to: i32,
  size: i32,
  order: i32,
  complex: i32,
  offset: f64,
): f64 {
  const empty = splat(-1);
  const base = splat(offset);
  const slope = splat(1 - offset);
  let largest = empty;
  for (let panel = from; panel < to; panel++) {
    for (let side = 0; side < 2; side++) {
      const lane = row + side - LANES * panel;
      const present = lanesBelow(row + side < size ? size - LANES * panel : 0);
      // With no turn, a representative would meet itself.
      let pairs = v128.andnot(present, v128.andnot(lanesBelow(lane + 1), lanesBelow(lane)));
      const strand = 2 * (panel - from) + side;
      let g = at(products) + (complex ? POINT * order * strand : strandOfReal(strand, order));
      for (let out = at(closeness + 2 * order * strand), end = out + 16 * order; out < end;) {
        const re = v128.load(g);
        let u = mul(re, re);
        if (complex) u = add(u, mul(v128.load(g, 16), v128.load(g, 16)));
        else if (offset >= 0) u = v128.pmax<Real>(add(base, mul(slope, re)), splat(0));
        u = v128.or(v128.and(u, pairs), v128.andnot(empty, pairs));
        v128.store(out, u);
        // Floats that are not negative sort as integers, whose maximum has less latency.
        largest = LANES == 2 ? f64x2.pmax(largest, u) : i32x4.max_s(largest, u);
        pairs = present;
        out += 16;
        g += POINT;
      }
    }
  }
  storePoint(at(closeness + 4 * order * (to - from)), empty, empty);
  if (LANES == 2) return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  largest = i32x4.max_s(largest, v128.shuffle<f32>(largest, largest, 2, 3, 0, 1));
  return max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1));
}

/** Two strands of real products are the real and the imaginary parts of one transform. */
function strandOfReal(strand: i32, order: i32): usize {
  return POINT * order * (strand >> 1) + 16 * (strand & 1);
}

export function weighProducts(
  products: i32,
  weights: i32,
  strands: i32,
  order: i32,
  complex: i32,
  offset: f64,
): void {
  const slope = splat((1 - offset) / 2);
  for (let strand = 0, w = at(weights); strand < strands; strand++) {
    let g = at(products) + (complex ? POINT * order * strand : strandOfReal(strand, order));
    for (const end = w + 16 * order; w < end; w += 16, g += POINT) {
      const weight = v128.load(w);
      v128.store(g, mul(weight, offset < 0 ? v128.load(g) : slope));
      if (complex) v128.store(g, mul(weight, v128.neg<Real>(v128.load(g, 16))), 16);
    }
  }
}

export function pullSpectra(
  panels: i32,
  products: i32,
  runs: i32,
  pulls: i32,
  gradient: i32,
  row: i32,
  from: i32,
  to: i32,
  planes: i32,
  order: i32,
  complex: i32,
  share: f64,
): void {
  const bytes = POINT * order;
  const own = inPanels(panels, row, planes);
  const shift = at(gradient) - at(panels);
  for (let panel = from, g = at(products); panel < to; panel++, g += bytes << complex) {
    let other = inPanels(panels, LANES * panel, planes);
    for (let run = at(runs), p = own, s = at(pulls); p < own + POINT * planes; run += 12) {
      const bin = g + POINT * load<i32>(run, 4);
      const second = complex ? bin + bytes : g + POINT * load<i32>(run, 8);
      const factor = splat(complex ? share : share / 2);
      let re0 = mul(factor, v128.load(bin));
      let im0 = mul(factor, v128.load(bin, 16));
      let re1 = mul(factor, v128.load(second));
      let im1 = mul(factor, v128.load(second, 16));
      if (!complex) {
        const re = add(re0, re1);
        const im = sub(im0, im1);
        const difference = sub(re1, re0);
        re1 = add(im0, im1);
        im1 = difference;
        re0 = re;
        im0 = im;
      }
      const end = own + POINT * load<i32>(run);
      do {
        const xr = v128.load(other);
        const xi = v128.load(other, 16);
        addToPoint(s, minus(re0, xr, im0, xi), plus(re0, xi, im0, xr));
        addToPoint(s + POINT, minus(re1, xr, im1, xi), plus(re1, xi, im1, xr));
        const ar = loadSplat(p);
        const ai = loadSplat(p + 16);
        const re = plus(re0, ar, im0, ai);
        const im = minus(re0, ai, im0, ar);
        const br = loadSplat(p + REAL);
        const bi = loadSplat(p + REAL + 16);
        addToPoint(
          other + shift,
          add(re, plus(re1, br, im1, bi)),
          add(im, minus(re1, bi, im1, br)),
        );
        p += POINT;
        other += POINT;
        s += 2 * POINT;
      } while (p < end);
    }
  }
}

export function foldPulls(pulls: i32, gradient: i32, row: i32, planes: i32): void {
  let out = inPanels(gradient, row, planes);
  for (let k = 0; k < 2 * planes; k++, out += 16) {
    const s = at(pulls) + 2 * POINT * (k >> 1) + 16 * (k & 1);
    const a = v128.load(s);
    const b = v128.load(s, 32);
    if (LANES == 2) {
      const totals = add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
      v128.store(out, add(v128.load(out), totals));
    } else {
      const halves = add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
      const totals = add(halves, v128.shuffle<f32>(halves, halves, 2, 3, 0, 1));
      v128.store64_lane(out, add(v128.load64_zero(out), totals), 0);
    }
    v128.store(s, splat(0));
    v128.store(s, splat(0), 32);
  }
}
