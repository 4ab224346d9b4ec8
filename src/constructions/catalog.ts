// Which constructions exist up to a dimension, found from their parameters without building them.

import { welchRankinBound } from '../bounds/coherence-bounds.js';
import { cos, log2, pow } from '../core/elementary.js';
import type { Frame } from '../core/frame.js';
import { pairsBelow } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import { MAX_ENTRIES, type Space } from '../core/shape.js';
import { done, type Steps } from '../core/steps.js';
import { simplexEntry } from '../geometry/points.js';
import {
  bchVectors,
  biplaneVectors,
  cubicCoherence,
  cubicVectors,
  kerdockVectors,
} from './codes.js';
import {
  affinePlane,
  projectivePlane,
  quarticResidues,
  tremainVectors,
  tripleSystem,
  twinPrimeVectors,
} from './designs.js';
import {
  complementOf,
  conferenceVectors,
  harmonicVectors,
  isPowerOfTwo,
  paleyVectors,
  projectivePoints,
  singerDifferenceSet,
  steinerVectors,
} from './equiangular.js';
import { factorize, isPrime, isPrimePower } from './galois-field.js';
import {
  coxeterToddFrame,
  hexacosichoronFrame,
  rootLineCount,
  rootLines,
  wittingFrame,
} from './reflection-groups.js';
import { hasSkewConference, skewConferenceFrame, skewCoreFrame } from './skew-conference.js';
import {
  constructibleBases,
  singerOrthoplexVectors,
  unbiasedRoots,
  unbiasedVectors,
} from './unbiased.js';
import { residualWittVectors, wittVectors } from './witt.js';

export interface Construction {
  name: string;
  dimension: number;
  size: number;
  real: boolean;
  /** No pair of the vectors that were asked for is closer. */
  coherence: number;
  /** Whether it takes no longer to build than a random frame, at any size. */
  quick?: boolean;
  /** If the entries of its first vectors are roots of unity over √d: their order, and how many those vectors are. */
  flat?: { rootCount: number; size: number };
  /** Of real lines, taken as points: how many are nearest to the first, how many of those to their first, and so on. */
  neighbours?: number[];
  /** At least the first `count` vectors. The large families build no more. */
  build(count: number): Steps<Frame>;
}

/** A complement, or a frame from its Gram matrix, costs O(n³), which must not stall a search. */
export const LARGEST_CUBIC_SIZE = 300;
/** The table of a field takes a tenth of a second at this order. */
const LARGEST_FIELD = 1e6;

function etf(
  name: string,
  dimension: number,
  size: number,
  real: boolean,
  build: Construction['build'],
): Construction {
  const coherence = welchRankinBound(dimension, size);
  return { name, dimension, size, real, coherence, neighbours: [size - 1], build };
}

function flat(
  rootCount: number,
  construction: Construction,
  size = construction.size,
): Construction {
  return { ...construction, flat: { rootCount, size } };
}

/** The ETF of a Steiner system of v points in blocks of k. */
function steiner(v: number, k: number, blocks: () => number[][]): Construction {
  const r = (v - 1) / (k - 1);
  return etf('steiner', (v * r) / k, v * (r + 1), isPowerOfTwo(r + 1), (count) =>
    steinerVectors(blocks(), count),
  );
}

/** The ETFs that the families give for the parameter q. */
function* equiangularFrames(q: number, most: number): Generator<Construction> {
  if (q > 2) yield steiner(q, 2, () => pairsBelow(q));
  if (q % 6 === 1 || q % 6 === 3) {
    if (q > 9) yield steiner(q, 3, () => tripleSystem(q));
    yield etf(
      'tremain',
      ((q + 2) * (q + 3)) / 6,
      ((q + 1) * (q + 2)) / 2,
      isPowerOfTwo(q + 1),
      (count) => tremainVectors(q, count),
    );
  }
  for (const [p, withZero] of [
    [4 * q * q + 1, false],
    [4 * q * q + 9, true],
  ] as const) {
    const dimension = (p + (withZero ? 3 : -1)) / 4;
    if (q % 2 === 0 || dimension > most || !isPrime(p)) continue;
    yield flat(
      p,
      etf('quartic', dimension, p, false, (count) =>
        harmonicVectors(p, quarticResidues(p, withZero), count),
      ),
    );
  }
  if (!isPrimePower(q)) {
    if (q >= LARGEST_CUBIC_SIZE || !hasSkewConference(q + 1)) return;
    yield etf('skew-conference', (q + 1) / 2, q + 1, false, () => skewConferenceFrame(q + 1));
    yield etf('skew-core', (q - 1) / 2, q, false, () => skewCoreFrame(q + 1));
    return;
  }
  if (q % 2 === 1) {
    yield etf('conference', (q + 1) / 2, q + 1, q % 4 === 1, (count) =>
      conferenceVectors(q, count),
    );
  }
  if (q % 4 === 3) {
    yield flat(
      factorize(q)[0].prime,
      etf('paley', (q - 1) / 2, q, false, (count) => paleyVectors(q, count)),
    );
  }
  for (
    let rank = 3;
    projectivePoints(q, rank - 1) <= most && pow(q, rank) <= LARGEST_FIELD;
    rank++
  ) {
    const size = projectivePoints(q, rank);
    yield flat(
      size,
      etf('singer', projectivePoints(q, rank - 1), size, false, (count) =>
        harmonicVectors(size, singerDifferenceSet(q, rank), count),
      ),
    );
  }
  yield steiner(projectivePoints(q, 3), q + 1, () => projectivePlane(q));
  if (q > 2) yield steiner(q * q, q, () => affinePlane(q));
  if (q > 3 && q % 2 === 1 && isPrimePower(q + 2)) {
    const rootCount = factorize(q)[0].prime * factorize(q + 2)[0].prime;
    yield flat(
      rootCount,
      etf('twin-prime', (q * (q + 2) - 1) / 2, q * (q + 2), false, (count) =>
        twinPrimeVectors(q, count),
      ),
    );
  }
}

/** The frames in dimension d that are not equiangular. */
function* crowdedFrames(d: number, wanted: number): Generator<Construction> {
  const lines = (
    name: string,
    size: number,
    coherence: number,
    real: boolean,
    build: Construction['build'],
  ): Construction => ({ name, dimension: d, size, real, coherence, build });
  const [unbiased, bases, bits] = [1 / Math.sqrt(d), constructibleBases(d), log2(d)];
  // The standard basis comes last, so that a part of them has constant modulus.
  const mub = lines('mub', d * bases, unbiased, false, (count) =>
    unbiasedVectors(d, count, bases - 1),
  );
  yield flat(unbiasedRoots(d), mub, d * (bases - 1));
  if (isPrimePower(d - 1) && pow(d, 3) <= LARGEST_FIELD) {
    yield lines('singer-orthoplex', d * d + 1, unbiased, false, () =>
      singerOrthoplexVectors(d - 1),
    );
  }
  if (d === 4) yield lines('witting', 40, 1 / Math.sqrt(3), false, () => done(wittingFrame()));
  if (d === 5 || d === 6) {
    yield lines('coxeter-todd', d === 5 ? 45 : 126, 0.5, false, () => done(coxeterToddFrame(d)));
  }
  if (d >= 3 && pow(d, 3) <= MAX_ENTRIES) {
    const roots = lines('root-system', rootLineCount(d), 0.5, true, (count) => rootLines(d, count));
    yield { ...roots, neighbours: d === 8 ? [56, 27, 16] : undefined };
  }
  if (d === 4) {
    yield lines('600-cell', 60, (1 + Math.sqrt(5)) / 4, true, () => done(hexacosichoronFrame()));
  }
  if (d === 16) yield { ...lines('biplane', 256, 1 / 3, true, biplaneVectors), neighbours: [135] };
  if (bits % 2 === 0 && d > 4) {
    const kerdock = lines('kerdock', d * (d / 2 + 1), unbiased, true, (count) =>
      kerdockVectors(d, count),
    );
    const neighbours = [(d * d) / 2, ((d / 2 - 1) * (d + Math.sqrt(d))) / 2];
    yield flat(2, { ...kerdock, neighbours }, (d * d) / 2);
  }
  if (Number.isInteger(bits) && d > 4) {
    const coherence = (bits % 2 ? Math.SQRT2 : 2) * unbiased;
    const bch = lines('bch', d * d, coherence, true, (count) => bchVectors(d, count));
    yield flat(2, { ...bch, neighbours: bits % 2 ? [(d * (d - 1)) / 2] : undefined });
  }
  if (d > 3 && isPrime(d) && wanted > d * d) {
    const coherence = cubicCoherence(d, wanted);
    yield flat(
      d,
      lines('cubic', pow(d, 3), coherence, false, (count) => cubicVectors(d, count)),
    );
  }
}

function* candidates(d: number, size: number): Generator<Construction> {
  yield { ...etf('simplex', d, d + 1, true, () => tabulated(d, d + 1, simplexEntry)), quick: true };
  const polygon = (): Steps<Frame> =>
    tabulated(2, size, (i, k) => cos(Math.PI * (i / size - k / 2)));
  yield {
    name: 'polygon',
    dimension: 2,
    size,
    real: true,
    coherence: cos(Math.PI / size),
    quick: true,
    build: polygon,
  };
  yield { ...etf('witt', 23, 276, true, wittVectors), neighbours: [275, 162, 105] };
  yield etf('witt', 22, 176, true, residualWittVectors);
  for (let q = 2; q <= 2 * d + 1; q++) {
    for (const frame of equiangularFrames(q, d)) {
      yield frame;
      if (frame.size > LARGEST_CUBIC_SIZE || frame.size - frame.dimension < 2) continue;
      yield etf(
        `${frame.name}-complement`,
        frame.size - frame.dimension,
        frame.size,
        frame.real,
        () => complementOfBuilt(frame),
      );
    }
  }
  for (let lower = d; lower >= 2; lower--) yield* crowdedFrames(lower, size);
}

function* complementOfBuilt({ build, size }: Construction): Steps<Frame> {
  return yield* complementOf(yield* build(size));
}

/** Every construction over the field, of more than d vectors, in a dimension from 2 up to d. */
export function constructionsWithin({ dimension, size, field }: Space): Construction[] {
  return [...candidates(dimension, size)].filter(
    (c) => c.dimension <= dimension && c.size > dimension && (c.real || field === 'complex'),
  );
}
