// Which constructions exist in a dimension, found from their parameters without building them.
import { type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import type { Field } from '../core/shape.js';
import {
  conferenceFrame,
  naimarkComplement,
  paleyFrame,
  projectivePoints,
  simplexFrame,
  singerDifferenceSet,
  singerFrame,
  steinerFrame,
} from './equiangular.js';
import { isPrimePower } from './galois-field.js';
import {
  coxeterToddFrame,
  pairsBelow,
  rootLineCount,
  rootSystemFrame,
  wittingFrame,
} from './reflection-groups.js';
import { constructibleBases, mutuallyUnbiasedBases, singerOrthoplexFrame } from './unbiased.js';

export interface Construction {
  name: string;
  dimension: number;
  size: number;
  real: boolean;
  /** Left out for an ETF, whose coherence follows from its shape. */
  coherence?: number;
  build(): Frame;
}

/** A complement costs O(n³), which must not stall a search. */
const LARGEST_COMPLEMENT = 300;

function isPowerOfTwo(value: number): boolean {
  return (value & (value - 1)) === 0;
}

function projectivePlane(q: number): number[][] {
  const points = projectivePoints(q, 3);
  const line = singerDifferenceSet(q, 3);
  return range(points).map((shift) => line.map((point) => (point + shift) % points));
}

/** The ETFs, of any dimension up to `most`, that a family gives for the parameter q. */
function* equiangularFrames(q: number, most: number): Generator<Construction> {
  const etf = (
    name: string,
    dimension: number,
    size: number,
    real: boolean,
    build: () => Frame,
  ): Construction => ({
    name,
    dimension,
    size,
    real,
    build,
  });
  if (q > 2) {
    yield etf('steiner', (q * (q - 1)) / 2, q * q, isPowerOfTwo(q), () =>
      steinerFrame(pairsBelow(q)),
    );
  }
  if (!isPrimePower(q)) return;
  if (q % 2 === 1) {
    yield etf('conference', (q + 1) / 2, q + 1, q % 4 === 1, () => conferenceFrame(q));
  }
  if (q % 4 === 3) yield etf('paley', (q - 1) / 2, q, false, () => paleyFrame(q));
  for (let rank = 3; projectivePoints(q, rank - 1) <= most; rank++) {
    yield etf('singer', projectivePoints(q, rank - 1), projectivePoints(q, rank), false, () =>
      singerFrame(q, rank),
    );
  }
  const points = projectivePoints(q, 3);
  yield etf('steiner', points, points * (q + 2), isPowerOfTwo(q + 2), () =>
    steinerFrame(projectivePlane(q)),
  );
}

function* candidates(d: number): Generator<Construction> {
  yield { name: 'simplex', dimension: d, size: d + 1, real: true, build: () => simplexFrame(d) };
  for (let q = 2; q <= 2 * d + 1; q++) {
    for (const etf of equiangularFrames(q, d)) {
      yield etf;
      if (etf.size > LARGEST_COMPLEMENT) continue;
      const build = (): Frame => naimarkComplement(etf.build());
      yield { ...etf, name: `${etf.name}-complement`, dimension: etf.size - etf.dimension, build };
    }
  }
  const lines = (
    name: string,
    size: number,
    coherence: number,
    build: () => Frame,
    real = false,
  ): Construction => ({
    name,
    dimension: d,
    size,
    real,
    coherence,
    build,
  });
  yield lines('mub', d * constructibleBases(d), 1 / Math.sqrt(d), () => mutuallyUnbiasedBases(d));
  if (isPrimePower(d - 1)) {
    yield lines('singer-orthoplex', d * d + 1, 1 / Math.sqrt(d), () => singerOrthoplexFrame(d - 1));
  }
  if (d === 4) yield lines('witting', 40, 1 / Math.sqrt(3), wittingFrame);
  if (d === 5 || d === 6) {
    yield lines('coxeter-todd', d === 5 ? 45 : 126, 0.5, () => coxeterToddFrame(d));
  }
  if (d >= 3) yield lines('root-system', rootLineCount(d), 0.5, () => rootSystemFrame(d), true);
}

/** Every construction of more than d vectors in dimension d ≥ 2, over the field. */
export function constructionsIn(dimension: number, field: Field): Construction[] {
  return [...candidates(dimension)].filter(
    (c) => c.dimension === dimension && c.size > dimension && (c.real || field === 'complex'),
  );
}
