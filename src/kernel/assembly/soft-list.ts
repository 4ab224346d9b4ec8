// In up to four real dimensions, few pairs of a large packing touch. A row of their list holds the
// addresses of a representative's neighbours, four to a turn of the loop, and is padded with its own.
import { excessOf, pushOf } from './soft-law';
import {
  add,
  addProduct,
  LINEAR,
  mul,
  Orbit,
  ORBIT,
  Soft,
  spreadTotal,
  SQUARED_REAL,
  total,
  totals,
} from './soft-state';

/** The share of their spacing that things may move before the list is made anew. More makes it longer. */
const DRIFT: f32 = 0.15;

/** Lists the pairs that may come to touch, and notes where the representatives were. */
function relist(s: Soft): void {
  const images = s.images;
  const end = images + 16 * s.size;
  const room = max<f32>(1 - s.level, 1e-4);
  const linear = s.law == LINEAR;
  const slope = sqrt<f32>(room * (linear ? 1 + max<f32>(s.level, 0) : 4 * max<f32>(s.level, 0.02)));
  s.leeway = DRIFT * sqrt<f32>(room * (linear ? 2.0 : 1.4));
  s.margin = 2 * s.leeway * slope;
  s.reach = s.level - s.margin;
  const reach = f32x4.splat(s.reach);
  let entry = s.table;
  for (let o = s.orbits, anchor = s.anchors; o < s.orbitsEnd; o += ORBIT, anchor += 16) {
    const orbit = changetype<Orbit>(o);
    const own = images + 16 * orbit.first;
    const x = v128.load(own);
    for (let a = s.symmetric ? images : own + 16; a < end; a += 64) {
      const re = totals(
        mul(x, v128.load(a)),
        mul(x, v128.load(a, 16)),
        mul(x, v128.load(a, 32)),
        mul(x, v128.load(a, 48)),
      );
      for (
        let near = i32x4.bitmask(f32x4.gt(linear ? re : mul(re, re), reach));
        near;
        near &= near - 1
      ) {
        const other = a + 16 * ctz(near);
        store<u32>(entry, other as u32);
        entry += 4 * (((other < end) as usize) & ((other != own) as usize));
      }
    }
    v128.store(entry, i32x4.splat(own as i32));
    orbit.listEnd = entry = (entry + 15) & ~15;
    v128.store(anchor, x);
  }
}

function isStale(s: Soft): bool {
  let farthest = f32x4.splat(0);
  for (let o = s.orbits, end = s.orbitsEnd, anchor = s.anchors; o < end; o += ORBIT, anchor += 16) {
    const step = f32x4.sub(
      v128.load(s.images + 16 * changetype<Orbit>(o).first),
      v128.load(anchor),
    );
    farthest = f32x4.pmax(farthest, spreadTotal(mul(step, step)));
  }
  // A falling level uses up the margin too, and a rising one leaves the list longer than it need be.
  const left = (s.level - s.reach) / s.margin;
  return !(left < 1.5 && sqrt(f32x4.extract_lane(farthest, 0)) < min<f32>(left, 1) * s.leeway);
}

// @inline
function addTo(address: usize, pull: v128): void {
  v128.store(address, add(v128.load(address), pull));
}

export function sweepList(s: Soft): void {
  if (isStale(s)) relist(s);
  const shift = s.pulls - s.images;
  const law = s.law == LINEAR ? LINEAR : SQUARED_REAL;
  const oneWay = s.symmetric;
  const cubic = s.exponent == 4;
  const level = f32x4.splat(s.level);
  let allEnergies = f32x4.splat(0);
  let allForces = allEnergies;
  let entry = s.table;
  for (let p = s.pulls, o = s.orbits; o < s.orbitsEnd; o += ORBIT, p += 16) {
    v128.store(p, allForces);
  }
  for (let o = s.orbits, last = s.orbitsEnd, pull = s.pulls; o < last; o += ORBIT, pull += 16) {
    const orbit = changetype<Orbit>(o);
    const own = s.images + 16 * orbit.first;
    const x = v128.load(own);
    const self = i32x4.splat(own as i32);
    let energies = f32x4.splat(0);
    let forces = energies;
    let sum = energies;
    for (const end = orbit.listEnd; entry < end; entry += 16) {
      const a = load<u32>(entry) as usize;
      const b = load<u32>(entry, 4) as usize;
      const c = load<u32>(entry, 8) as usize;
      const d = load<u32>(entry, 12) as usize;
      const re = totals(
        mul(x, v128.load(a)),
        mul(x, v128.load(b)),
        mul(x, v128.load(c)),
        mul(x, v128.load(d)),
      );
      const padding = i32x4.eq(v128.load(entry), self);
      const excess = v128.andnot(
        excessOf(law == LINEAR ? re : mul(re, re), level, LINEAR),
        padding,
      );
      const push = pushOf(excess, cubic);
      energies = addProduct(energies, push, excess);
      forces = add(forces, push);
      const weights = law == LINEAR ? push : mul(push, re);
      const onA = v128.shuffle<f32>(weights, weights, 0, 0, 0, 0);
      const onB = v128.shuffle<f32>(weights, weights, 1, 1, 1, 1);
      const onC = v128.shuffle<f32>(weights, weights, 2, 2, 2, 2);
      const onD = v128.shuffle<f32>(weights, weights, 3, 3, 3, 3);
      sum = add(
        sum,
        add(
          addProduct(mul(onA, v128.load(a)), onB, v128.load(b)),
          addProduct(mul(onC, v128.load(c)), onD, v128.load(d)),
        ),
      );
      if (oneWay) continue;
      addTo(a + shift, mul(onA, x));
      addTo(b + shift, mul(onB, x));
      addTo(c + shift, mul(onC, x));
      addTo(d + shift, mul(onD, x));
    }
    addTo(pull, sum);
    const share = f32x4.splat(oneWay ? (orbit.count as f32) / 2 : 1);
    allEnergies = addProduct(allEnergies, share, energies);
    allForces = addProduct(allForces, share, forces);
  }
  s.energy = total(allEnergies) as f64;
  s.force = total(allForces);
}
