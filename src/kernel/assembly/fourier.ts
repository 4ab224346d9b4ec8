// Fourier transforms of any length, in place, one in each lane (Gentleman and Sande, 1966).
// A butterfly joins points that lie `gap` bytes apart. Its twiddle factors are the powers of the root
// that lies `turn` bytes into the table: after the butterfly or, in the transposed transform, before it.
import { at } from './lanes';
import { add, loadSplat, minus, mul, plus, POINT, REAL, splat, storePoint, sub } from './real';

// @inline
function realPart(p: usize, root: usize, twiddled: bool): v128 {
  return twiddled
    ? minus(v128.load(p), loadSplat(root), v128.load(p, 16), loadSplat(root + REAL))
    : v128.load(p);
}

// @inline
function imaginaryPart(p: usize, root: usize, twiddled: bool): v128 {
  return twiddled
    ? plus(v128.load(p), loadSplat(root + REAL), v128.load(p, 16), loadSplat(root))
    : v128.load(p, 16);
}

// @inline
function put(p: usize, re: v128, im: v128, root: usize, twiddled: bool): void {
  if (twiddled) {
    const cos = loadSplat(root);
    const sin = loadSplat(root + REAL);
    storePoint(p, minus(re, cos, im, sin), plus(re, sin, im, cos));
  } else storePoint(p, re, im);
}

// @inline
function two(p: usize, gap: usize, roots: usize, turn: usize, before: bool, after: bool): void {
  const ar = v128.load(p);
  const ai = v128.load(p, 16);
  const br = realPart(p + gap, roots + turn, before);
  const bi = imaginaryPart(p + gap, roots + turn, before);
  storePoint(p, add(ar, br), add(ai, bi));
  put(p + gap, sub(ar, br), sub(ai, bi), roots + turn, after);
}

// @inline
function four(p: usize, gap: usize, roots: usize, turn: usize, before: bool, after: bool): void {
  const br = realPart(p + gap, roots + turn, before);
  const bi = imaginaryPart(p + gap, roots + turn, before);
  const dr = realPart(p + 3 * gap, roots + 3 * turn, before);
  const di = imaginaryPart(p + 3 * gap, roots + 3 * turn, before);
  const oddRe = add(br, dr);
  const oddIm = add(bi, di);
  const skewRe = sub(br, dr);
  const skewIm = sub(bi, di);
  const cr = realPart(p + 2 * gap, roots + 2 * turn, before);
  const ci = imaginaryPart(p + 2 * gap, roots + 2 * turn, before);
  const evenRe = add(v128.load(p), cr);
  const evenIm = add(v128.load(p, 16), ci);
  const restRe = sub(v128.load(p), cr);
  const restIm = sub(v128.load(p, 16), ci);
  storePoint(p, add(evenRe, oddRe), add(evenIm, oddIm));
  put(p + 2 * gap, sub(evenRe, oddRe), sub(evenIm, oddIm), roots + 2 * turn, after);
  put(p + gap, sub(restRe, skewIm), add(restIm, skewRe), roots + turn, after);
  put(p + 3 * gap, add(restRe, skewIm), sub(restIm, skewRe), roots + 3 * turn, after);
}

/** `third` is where the root of a third of a turn lies. */
// @inline
function three(
  p: usize,
  gap: usize,
  roots: usize,
  turn: usize,
  third: usize,
  before: bool,
  after: bool,
): void {
  const br = realPart(p + gap, roots + turn, before);
  const bi = imaginaryPart(p + gap, roots + turn, before);
  const cr = realPart(p + 2 * gap, roots + 2 * turn, before);
  const ci = imaginaryPart(p + 2 * gap, roots + 2 * turn, before);
  const cos = loadSplat(roots + third);
  const sin = loadSplat(roots + third + REAL);
  const sumRe = add(br, cr);
  const sumIm = add(bi, ci);
  const midRe = add(v128.load(p), mul(cos, sumRe));
  const midIm = add(v128.load(p, 16), mul(cos, sumIm));
  const skewRe = mul(sin, sub(br, cr));
  const skewIm = mul(sin, sub(bi, ci));
  storePoint(p, add(v128.load(p), sumRe), add(v128.load(p, 16), sumIm));
  put(p + gap, sub(midRe, skewIm), add(midIm, skewRe), roots + turn, after);
  put(p + 2 * gap, add(midRe, skewIm), sub(midIm, skewRe), roots + 2 * turn, after);
}

// @inline
function five(
  p: usize,
  gap: usize,
  roots: usize,
  turn: usize,
  fifth: usize,
  before: bool,
  after: bool,
): void {
  const br = realPart(p + gap, roots + turn, before);
  const bi = imaginaryPart(p + gap, roots + turn, before);
  const er = realPart(p + 4 * gap, roots + 4 * turn, before);
  const ei = imaginaryPart(p + 4 * gap, roots + 4 * turn, before);
  const outerRe = add(br, er);
  const outerIm = add(bi, ei);
  const farRe = sub(br, er);
  const farIm = sub(bi, ei);
  const cr = realPart(p + 2 * gap, roots + 2 * turn, before);
  const ci = imaginaryPart(p + 2 * gap, roots + 2 * turn, before);
  const dr = realPart(p + 3 * gap, roots + 3 * turn, before);
  const di = imaginaryPart(p + 3 * gap, roots + 3 * turn, before);
  const innerRe = add(cr, dr);
  const innerIm = add(ci, di);
  const nearRe = sub(cr, dr);
  const nearIm = sub(ci, di);
  const sin = loadSplat(roots + fifth + REAL);
  const sinTwice = loadSplat(roots + 2 * fifth + REAL);
  const skewRe = plus(sin, farRe, sinTwice, nearRe);
  const otherSkewRe = minus(sinTwice, farRe, sin, nearRe);
  const skewIm = plus(sin, farIm, sinTwice, nearIm);
  const otherSkewIm = minus(sinTwice, farIm, sin, nearIm);
  const cos = loadSplat(roots + fifth);
  const cosTwice = loadSplat(roots + 2 * fifth);
  const midRe = add(v128.load(p), plus(cos, outerRe, cosTwice, innerRe));
  const otherMidRe = add(v128.load(p), plus(cosTwice, outerRe, cos, innerRe));
  v128.store(p, add(v128.load(p), add(outerRe, innerRe)));
  const midIm = add(v128.load(p, 16), plus(cos, outerIm, cosTwice, innerIm));
  const otherMidIm = add(v128.load(p, 16), plus(cosTwice, outerIm, cos, innerIm));
  v128.store(p, add(v128.load(p, 16), add(outerIm, innerIm)), 16);
  put(p + gap, sub(midRe, skewIm), add(midIm, skewRe), roots + turn, after);
  put(p + 4 * gap, add(midRe, skewIm), sub(midIm, skewRe), roots + 4 * turn, after);
  const second = roots + 2 * turn;
  put(p + 2 * gap, sub(otherMidRe, otherSkewIm), add(otherMidIm, otherSkewRe), second, after);
  put(
    p + 3 * gap,
    add(otherMidRe, otherSkewIm),
    sub(otherMidIm, otherSkewRe),
    second + turn,
    after,
  );
}

/** Any odd radix. `scratch` gets the sums and differences of opposite points. */
function odd(
  p: usize,
  gap: usize,
  roots: usize,
  turn: usize,
  part: usize,
  radix: usize,
  scratch: usize,
  before: bool,
  after: bool,
): void {
  const ar = v128.load(p);
  const ai = v128.load(p, 16);
  let end = scratch;
  for (let q: usize = 1, r = radix - 1; q < r; q++, r--, end += 2 * POINT) {
    const br = realPart(p + q * gap, roots + q * turn, before);
    const bi = imaginaryPart(p + q * gap, roots + q * turn, before);
    const cr = realPart(p + r * gap, roots + r * turn, before);
    const ci = imaginaryPart(p + r * gap, roots + r * turn, before);
    storePoint(end, add(br, cr), add(bi, ci));
    storePoint(end + POINT, sub(br, cr), sub(bi, ci));
    storePoint(p, add(v128.load(p), add(br, cr)), add(v128.load(p, 16), add(bi, ci)));
  }
  const whole = radix * part;
  for (let q: usize = 1, r = radix - 1; q < r; q++, r--) {
    let midRe = ar;
    let midIm = ai;
    let skewRe = splat(0);
    let skewIm = skewRe;
    for (let s = scratch, angle = q * part; s < end; s += 2 * POINT) {
      const cos = loadSplat(roots + angle);
      const sin = loadSplat(roots + angle + REAL);
      midRe = add(midRe, mul(cos, v128.load(s)));
      midIm = add(midIm, mul(cos, v128.load(s, 16)));
      skewRe = add(skewRe, mul(sin, v128.load(s, 32)));
      skewIm = add(skewIm, mul(sin, v128.load(s, 48)));
      angle += q * part;
      angle = select<usize>(angle - whole, angle, angle >= whole);
    }
    put(p + q * gap, sub(midRe, skewIm), add(midIm, skewRe), roots + q * turn, after);
    put(p + r * gap, add(midRe, skewIm), sub(midIm, skewRe), roots + r * turn, after);
  }
}

/** The butterflies of one radix, in every stretch of `radix` gaps from `first` up to `end`. `kind` is the radix, or 0 for any odd one. */
// @inline
function stage(
  kind: usize,
  radix: usize,
  first: usize,
  end: usize,
  gap: usize,
  roots: usize,
  step: usize,
  scratch: usize,
  before: bool,
  after: bool,
): void {
  const part = (gap / POINT) * step;
  const skip = (radix - 1) * gap;
  let p = first;
  let turn: usize = 0;
  do {
    if (kind == 4) four(p, gap, roots, turn, before, after);
    else if (kind == 5) five(p, gap, roots, turn, part, before, after);
    else if (kind == 3) three(p, gap, roots, turn, part, before, after);
    else if (kind == 2) two(p, gap, roots, turn, before, after);
    else odd(p, gap, roots, turn, part, radix, scratch, before, after);
    p += POINT;
    turn += step;
    if (!(before || after) || turn == part) {
      turn = 0;
      p += skip;
    }
  } while (p < end);
}

// @inline
function stageOf(
  kind: usize,
  radix: usize,
  first: usize,
  end: usize,
  gap: usize,
  roots: usize,
  step: usize,
  scratch: usize,
  transposed: i32,
): void {
  if (gap == POINT) stage(kind, radix, first, end, POINT, roots, step, scratch, false, false);
  else if (transposed) stage(kind, radix, first, end, gap, roots, step, scratch, true, false);
  else stage(kind, radix, first, end, gap, roots, step, scratch, false, true);
}

export function transformStage(
  points: i32,
  length: i32,
  radix: i32,
  gap: i32,
  roots: i32,
  step: i32,
  scratch: i32,
  transposed: i32,
): void {
  const first = at(points);
  const end = first + POINT * length;
  const bytes = POINT * gap;
  const turn = 2 * REAL * step;
  const table = at(roots);
  if (radix == 4) stageOf(4, 4, first, end, bytes, table, turn, 0, transposed);
  else if (radix == 5) stageOf(5, 5, first, end, bytes, table, turn, 0, transposed);
  else if (radix == 3) stageOf(3, 3, first, end, bytes, table, turn, 0, transposed);
  else if (radix == 2) stageOf(2, 2, first, end, bytes, table, turn, 0, transposed);
  else stageOf(0, radix, first, end, bytes, table, turn, at(scratch), transposed);
}
