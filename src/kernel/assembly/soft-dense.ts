// All pairs of a soft packing, as two products of matrices. A panel is 8 representatives side by side:
// in `columns` with a row for each coordinate, and in `table` with a row for each thing. Complex things
// have a second plane of images, times i, and a second one of the table, for the imaginary parts.
import { closenessOf, excessOf, pushOf } from './soft-law';
import {
  add,
  addProduct,
  SQUARED_COMPLEX,
  copy,
  COULOMB,
  LINEAR,
  mul,
  Orbit,
  ORBIT,
  Soft,
  SQUARED_REAL,
  total,
  turn,
} from './soft-state';

const ROW: usize = 32;

/** Rows of `out` = Σₜ (a number of each of 3 or 4 `lines`) · (row t of `panel`). A line's numbers lie `step` apart. */
// @inline
function multiply(
  out: usize,
  lines: usize,
  gap: usize,
  step: usize,
  panel: usize,
  end: usize,
  four: bool,
): void {
  let a0 = f32x4.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  do {
    const low = v128.load(panel);
    const high = v128.load(panel, 16);
    let x = v128.load32_splat(lines);
    a0 = addProduct(a0, x, low);
    a1 = addProduct(a1, x, high);
    x = v128.load32_splat(lines + gap);
    b0 = addProduct(b0, x, low);
    b1 = addProduct(b1, x, high);
    x = v128.load32_splat(lines + 2 * gap);
    c0 = addProduct(c0, x, low);
    c1 = addProduct(c1, x, high);
    if (four) {
      x = v128.load32_splat(lines + 3 * gap);
      d0 = addProduct(d0, x, low);
      d1 = addProduct(d1, x, high);
    }
    lines += step;
    panel += ROW;
  } while (panel < end);
  v128.store(out, a0);
  v128.store(out, a1, 16);
  v128.store(out, b0, 32);
  v128.store(out, b1, 48);
  v128.store(out, c0, 64);
  v128.store(out, c1, 80);
  if (!four) return;
  v128.store(out, d0, 96);
  v128.store(out, d1, 112);
}

/** Writes a block of 4 × 4 transposed, with each entry's sign flipped by `flip`. */
// @inline
function transpose(to: usize, toRow: usize, from: usize, fromRow: usize, flip: v128): void {
  const a = v128.load(from);
  const b = v128.load(from + fromRow);
  const c = v128.load(from + 2 * fromRow);
  const d = v128.load(from + 3 * fromRow);
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.xor(flip, v128.shuffle<f64>(abLow, cdLow, 0, 2)));
  v128.store(to + toRow, v128.xor(flip, v128.shuffle<f64>(abLow, cdLow, 1, 3)));
  v128.store(to + 2 * toRow, v128.xor(flip, v128.shuffle<f64>(abHigh, cdHigh, 0, 2)));
  v128.store(to + 3 * toRow, v128.xor(flip, v128.shuffle<f64>(abHigh, cdHigh, 1, 3)));
}

/** Replaces products by their weights, and adds up the energy and the force. */
// @inline
function weigh(s: Soft, from: usize, to: usize, plane: usize, shares: usize, law: i32): void {
  const level = f32x4.splat(s.level);
  const cubic = s.exponent == 4;
  for (let half: usize = 0; half < ROW; half += 16) {
    let energies = f32x4.splat(0);
    let forces = energies;
    for (let p = from + half; p < to; p += ROW) {
      const re = v128.load(p);
      const im = law == SQUARED_COMPLEX ? v128.load(p + plane) : re;
      const excess = excessOf(closenessOf(re, im, law), level, law);
      const push = pushOf(excess, cubic || law == COULOMB);
      energies = law == COULOMB ? add(energies, excess) : addProduct(energies, push, excess);
      forces = add(forces, push);
      v128.store(p, law == LINEAR || law == COULOMB ? push : mul(push, re));
      if (law == SQUARED_COMPLEX) v128.store(p + plane, mul(push, im));
    }
    s.energy += total(mul(energies, v128.load(shares + half))) as f64;
    s.force += total(mul(forces, v128.load(shares + half)));
  }
}

/** Sets the entry of each representative of a panel with itself. */
function setSelves(s: Soft, panel: usize, first: usize, plane: usize, value: f32): void {
  for (let lane: usize = 0, o = first; lane < ROW && o < s.orbitsEnd; lane += 4, o += ORBIT) {
    const entry = panel + ROW * changetype<Orbit>(o).first + lane;
    store<f32>(entry, value);
    if (s.complex) store<f32>(entry + plane, value);
  }
}

/** Fills the table with weights. With no group, a panel stops at its own things, and `mirror` does the rest. */
function measure(s: Soft, rows: usize): void {
  const bytes = s.imageBytes;
  const plane = ROW * rows;
  const columns = s.columns;
  const end = columns + ROW * s.depth;
  let panel = s.table;
  for (let o = s.orbits, first: usize = 0; o < s.orbitsEnd; o += 8 * ORBIT, first += 8) {
    let own = s.images + bytes * first;
    if (s.symmetric) {
      own = s.anchors;
      for (let k: usize = 0; k < 8 && o + ORBIT * k < s.orbitsEnd; k++) {
        copy(own + bytes * k, s.images + bytes * changetype<Orbit>(o + ORBIT * k).first, bytes);
      }
    }
    for (let k: usize = 0; k < bytes; k += 16) {
      transpose(columns + 8 * k, ROW, own + k, bytes, f32x4.splat(0));
      transpose(columns + 8 * k + 16, ROW, own + 4 * bytes + k, bytes, f32x4.splat(0));
    }
    const count = s.symmetric ? (s.size as usize) : min(first + 8, s.size as usize);
    for (let start: usize = 0; start <= rows * s.complex; start += rows) {
      for (let i = start; i < start + count; i += 4) {
        multiply(panel + ROW * i, s.images + bytes * i, bytes, 4, columns, end, true);
      }
    }
    setSelves(s, panel, o, plane, NaN);
    // Pairs within a panel, or of a group, are met twice. Others are met once, and have the first shares.
    const twice = s.symmetric ? panel : panel + ROW * first;
    for (let part = 0; part < 2; part++) {
      const from = part ? twice : panel;
      const to = part ? panel + ROW * count : twice;
      const shares = s.shares + 8 * first + ROW * part;
      if (s.law == LINEAR) weigh(s, from, to, plane, shares, LINEAR);
      else if (s.law == SQUARED_REAL) weigh(s, from, to, plane, shares, SQUARED_REAL);
      else if (s.law == SQUARED_COMPLEX) weigh(s, from, to, plane, shares, SQUARED_COMPLEX);
      else weigh(s, from, to, plane, shares, COULOMB);
    }
    setSelves(s, panel, o, plane, 0);
    panel += plane << s.complex;
  }
}

function mirror(s: Soft, rows: usize): void {
  const panelBytes = (ROW * rows) << s.complex;
  for (let part = 0; part <= s.complex; part++) {
    const flip = f32x4.splat(part ? -0.0 : 0);
    const table = s.table + ROW * rows * part;
    for (let first: usize = 8; first < rows; first += 8) {
      let from = table + (panelBytes * first) / 8;
      for (let to = table + ROW * first, end = from + ROW * first; from < end; to += panelBytes) {
        for (let half: usize = 0; half < ROW; half += 16, from += 4 * ROW) {
          transpose(to + half, ROW, from, ROW, flip);
          transpose(to + half + 4 * ROW, ROW, from + 16, ROW, flip);
        }
      }
    }
  }
}

export function sweepAll(s: Soft): void {
  const bytes = s.imageBytes;
  const rows = ((s.size + 7) & ~7) as usize;
  const images = s.images;
  // The search for a hole leaves things in the padding.
  for (let p = images + bytes * s.size; p < images + bytes * rows; p += 16) {
    v128.store(p, f32x4.splat(0));
  }
  if (s.complex) {
    for (let p = images, end = images + bytes * rows; p < end; p += 16) {
      v128.store(p + bytes * rows, turn(v128.load(p)));
    }
  }
  measure(s, rows);
  if (!s.symmetric) mirror(s, rows);
  const columns = s.columns;
  const depth = s.depth as usize;
  const used = ROW * (s.complex ? rows + s.size : (s.size as usize));
  let panel = s.table;
  for (let o = s.orbits, pulls = s.pulls; o < s.orbitsEnd; o += 8 * ORBIT, pulls += 8 * bytes) {
    for (let k: usize = 0; k < depth;) {
      const left = depth - k;
      const four = left % 4 == 0 || left > 9 || left == 7;
      if (four) multiply(columns + ROW * k, images + 4 * k, 4, bytes, panel, panel + used, true);
      else multiply(columns + ROW * k, images + 4 * k, 4, bytes, panel, panel + used, false);
      k += four ? 4 : 3;
    }
    for (let k: usize = 0; k < bytes; k += 16) {
      transpose(pulls + k, bytes, columns + 8 * k, ROW, f32x4.splat(0));
      transpose(pulls + 4 * bytes + k, bytes, columns + 8 * k + 16, ROW, f32x4.splat(0));
    }
    panel += (ROW * rows) << s.complex;
  }
}
