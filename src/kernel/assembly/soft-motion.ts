// The descent of a soft packing, by L-BFGS.
import { sweepAll } from './soft-dense';
import { sweepList } from './soft-list';
import { add, addProduct, COULOMB, LINEAR, mul, Soft, total } from './soft-state';
import { gather, keep, place } from './soft-things';

const SUFFICIENT_DECREASE = 1e-4;
const MOST_TRIALS = 6;

/** The value of the things as they were last placed, and its gradient. */
function evaluate(s: Soft, gradient: usize): void {
  s.energy = 0;
  s.force = 0;
  if (s.listed) sweepList(s);
  else sweepAll(s);
  if (s.law == COULOMB) {
    s.value = s.energy;
    return gather(s, gradient, 1);
  }
  const hardness = s.hardness;
  const power = s.exponent == 4 ? hardness * hardness * hardness : hardness;
  s.force *= power;
  s.energy *= ((power * hardness) as f64) / s.exponent;
  s.value = s.energy + (s.pressure as f64) * hardness * s.level;
  gather(s, gradient, power * (s.law == LINEAR ? hardness : hardness + hardness));
  store<f32>(gradient + s.length - 4, s.levelScale * hardness * (s.pressure - s.force));
}

/** y = scale·y + alpha·x; returns y·z. Lengths are multiples of 32 bytes. */
function addThenDot(y: usize, scale: f32, alpha: f32, x: usize, z: usize, bytes: usize): f32 {
  const s = f32x4.splat(scale);
  const t = f32x4.splat(alpha);
  let low = f32x4.splat(0);
  let high = low;
  for (const end = y + bytes; y < end; y += 32, x += 32, z += 32) {
    const first = addProduct(mul(s, v128.load(y)), t, v128.load(x));
    const second = addProduct(mul(s, v128.load(y, 16)), t, v128.load(x, 16));
    v128.store(y, first);
    v128.store(y, second, 16);
    low = addProduct(low, first, v128.load(z));
    high = addProduct(high, second, v128.load(z, 16));
  }
  return total(add(low, high));
}

// A remembered step is its inverse curvature and a coefficient in 16 bytes, then the step, then the change of the gradient.

function older(s: Soft, slot: usize): usize {
  return (slot == s.memory ? s.memoryEnd : slot) - 16 - 2 * s.length;
}

function newer(s: Soft, slot: usize): usize {
  const next = slot + 16 + 2 * s.length;
  return next == s.memoryEnd ? s.memory : next;
}

/** The two-loop recursion (Nocedal and Wright, Numerical Optimization, algorithm 7.4). Returns the slope. */
function findDirection(s: Soft): f32 {
  const out = s.direction;
  const length = s.length;
  if (s.remembered == 0) return addThenDot(out, 0, -s.stepScale, s.gradient, s.gradient, length);
  let slot = s.newest;
  let product = addThenDot(out, 0, -1, s.gradient, slot + 16, length);
  for (let left = s.remembered - 1; left >= 0; left--) {
    const alpha = load<f32>(slot) * product;
    const change = slot + 16 + length;
    store<f32>(slot, alpha, 4);
    if (left > 0) slot = older(s, slot);
    const scale: f32 = left > 0 ? 1 : s.stepScale;
    product = addThenDot(out, scale, -alpha * scale, change, left > 0 ? slot + 16 : change, length);
  }
  for (let left = s.remembered - 1; left >= 0; left--) {
    const correction = load<f32>(slot, 4) - load<f32>(slot) * product;
    const step = slot + 16;
    slot = newer(s, slot);
    product = addThenDot(
      out,
      1,
      correction,
      step,
      left > 0 ? slot + 16 + length : s.gradient,
      length,
    );
  }
  return product;
}

function remember(s: Soft, step: f32): void {
  const length = s.length;
  const slot = newer(s, s.newest);
  const factor = f32x4.splat(step);
  let rises = f32x4.splat(0);
  let squares = rises;
  const direction = s.direction;
  const gradient = s.gradient;
  const next = s.nextGradient;
  for (let k: usize = 0; k < length; k += 16) {
    const moved = mul(factor, v128.load(direction + k));
    const change = f32x4.sub(v128.load(next + k), v128.load(gradient + k));
    v128.store(slot + k, moved, 16);
    v128.store(slot + length + k, change, 16);
    rises = addProduct(rises, moved, change);
    squares = addProduct(squares, change, change);
  }
  const rise = total(rises);
  const capacity = ((s.memoryEnd - s.memory) / (16 + 2 * length)) as i32;
  if (rise > 1e-30 && total(squares) > 1e-30) {
    store<f32>(slot, 1 / rise);
    s.stepScale = min(rise / total(squares), 1e4);
    s.newest = slot;
    s.remembered = min(s.remembered + 1, capacity);
  } else {
    // The energy curves down along this step, so the next may be longer.
    s.remembered = min(s.remembered, capacity - 1);
    s.stepScale = min<f32>(s.stepScale * 2, 1e4);
  }
  s.gradient = next;
  s.nextGradient = gradient;
}

export function beginDescent(state: usize): void {
  const s = changetype<Soft>(state);
  evaluate(s, s.gradient);
  s.remembered = 0;
}

export function descend(state: usize, steps: i32): i32 {
  const s = changetype<Soft>(state);
  for (let taken = 0; taken < steps; taken++) {
    const before = s.value;
    const slope = findDirection(s);
    const norm = sqrt(addThenDot(s.direction, 1, 0, s.direction, s.direction, s.length));
    let step = min<f32>(1, s.longestStep / norm);
    let trials = slope < 0 ? 0 : MOST_TRIALS;
    for (; trials < MOST_TRIALS; trials++) {
      place(s, s.direction, step);
      evaluate(s, s.nextGradient);
      const promised = (step * slope) as f64;
      if (s.value < before + SUFFICIENT_DECREASE * promised) break;
      // The least of the parabola through both values and the first slope.
      step *= max(0.1, min(0.5, promised / (2 * (promised - s.value + before)))) as f32;
    }
    if (trials < MOST_TRIALS) {
      keep(s);
      remember(s, step);
      continue;
    }
    const hadMemory = s.remembered > 0;
    if (slope < 0) place(s, s.point, 0);
    else if (!hadMemory) return taken;
    beginDescent(state);
    if (!hadMemory) return taken;
  }
  return steps;
}
