// The mirrors of a few reflection groups, as lines.
import { GOLDEN } from '../constraints/orbits/polyhedral.js';
import { checkInteger } from '../core/checks.js';
import { type Complex, rootOfUnity } from '../core/complex.js';
import { pow } from '../core/elementary.js';
import { Frame, vectorOf } from '../core/frame.js';
import { pairsBelow, range, sum } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import { checkShape } from '../core/shape.js';
import { done, runSteps, type Steps } from '../core/steps.js';
import { section } from './section.js';

type Vector = (Complex | number)[];

/** The entries of the lines eᵢ − ω·eⱼ, for every root of unity ω of the given order. */
function differenceEntries(
  dimension: number,
  order: number,
): (line: number, k: number) => Complex | number {
  const pairs = pairsBelow(dimension);
  return (line, k) => {
    const [i, j] = pairs[Math.floor(line / order)];
    return k === j ? rootOfUnity((line % order) / order) : k === i ? -1 : 0;
  };
}

function differences(dimension: number, order: number): Vector[] {
  const entry = differenceEntries(dimension, order);
  const count = (order * dimension * (dimension - 1)) / 2;
  return range(count).map((line) => range(dimension).map((k) => entry(line, k)));
}

/** The lines of roots of unity whose product is 1. */
function flatLines(dimension: number, order: number): Vector[] {
  return range(pow(order, dimension - 1))
    .map((code) => range(dimension).map((k) => Math.floor(code / pow(order, k)) % order))
    .filter((exponents) => sum(exponents) % order === 0)
    .map((exponents) => exponents.map((a) => rootOfUnity(a / order)));
}

/** The 40 diameters of the Witting polytope in ℂ⁴: a 3-design with overlaps 0 and 1/√3. */
export function wittingFrame(): Frame {
  const axes = range(4).map((i) => range(4).map((k) => (k === i ? 1 : 0)));
  const signs = [
    [0, 1, 1, 1],
    [1, 0, 1, -1],
    [1, -1, 0, 1],
    [1, 1, -1, 0],
  ];
  const rest = signs.flatMap((pattern) =>
    range(9).map((code) => {
      const exponents = [0, code % 3, Math.floor(code / 3)];
      let used = 0;
      return pattern.map((sign) => sign && rootOfUnity(exponents[used++] / 3 + (1 - sign) / 4));
    }),
  );
  return Frame.fromVectors([...axes, ...rest]);
}

/**
 * Lines with overlaps 0 and 1/2 that meet the Levenshtein bound: the 126 of the Coxeter–Todd
 * lattice in ℂ⁶, or in ℂ⁵ the 45 of them that are orthogonal to one.
 */
export function coxeterToddFrame(dimension: 5 | 6): Frame {
  checkInteger('dimension', dimension, 5, 6);
  const lines = Frame.fromVectors([...differences(6, 3), ...flatLines(6, 3)]);
  return dimension === 6 ? lines : section(lines, [vectorOf(lines, 0)]);
}

export function rootLineCount(dimension: number): number {
  return { 6: 36, 7: 63, 8: 120 }[dimension] ?? dimension * (dimension - 1);
}

/** Real lines with coherence 1/2: the roots of E₆, E₇ or E₈ (36, 63, 120), and otherwise of D_d. */
export function rootSystemFrame(dimension: number): Frame {
  checkShape(checkInteger('dimension', dimension, 3), rootLineCount(dimension));
  return runSteps(rootLines(dimension, rootLineCount(dimension)));
}

export function rootLines(dimension: number, count: number): Steps<Frame> {
  if (dimension < 6 || dimension > 8) {
    return tabulated(dimension, count, differenceEntries(dimension, 2));
  }
  const e8 = Frame.fromVectors([...differences(8, 2), ...flatLines(8, 2)]);
  // Roots 0 and 2 are e₁ − e₂ and e₁ − e₃, which span A₂; E₆ is orthogonal to that.
  const normals = [vectorOf(e8, 0), vectorOf(e8, 2)].slice(0, 8 - dimension);
  return done(dimension === 8 ? e8 : section(e8, normals));
}

/** The 60 mirrors of H₄, which are the diameters of the 600-cell. */
export function hexacosichoronFrame(): Frame {
  // The even permutations of four places: the Klein group, times the turns of the last three.
  const permutations = range(12).map((code) =>
    range(4).map((k) => (k && 1 + ((k + (code >> 2)) % 3)) ^ (code & 3)),
  );
  const others = permutations.flatMap((places) =>
    range(4).map((signs) =>
      places.map((k) => [GOLDEN, signs & 1 ? -1 : 1, (signs & 2 ? -1 : 1) / GOLDEN, 0][k]),
    ),
  );
  const axes = range(4).map((i) => range(4).map((k) => Number(k === i)));
  const corners = range(8).map((signs) => range(4).map((k) => ((signs >> k) & 1 ? -1 : 1)));
  return Frame.fromVectors([...axes, ...corners, ...others]);
}
