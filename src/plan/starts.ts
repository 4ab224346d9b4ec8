// Which frames a search starts from.

import { welchRankinBound } from '../bounds/coherence-bounds.js';
import { type Domain, takesOrbitsIn } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import {
  type Construction,
  constructionsWithin,
  LARGEST_CUBIC_SIZE,
} from '../constructions/catalog.js';
import { pointConstructions, subspaceConstructions } from '../constructions/derived.js';
import { complementOf, harmonicVectors } from '../constructions/equiangular.js';
import { icosahedralLattices } from '../constructions/icosahedral.js';
import { asQubits } from '../constructions/qubits.js';
import { weylHeisenbergOrbit } from '../constructions/weyl-heisenberg.js';
import { pow, square } from '../core/elementary.js';
import { adoptFrame, type Frame, vectorOf } from '../core/frame.js';
import { range } from '../core/lists.js';
import { MAX_ENTRIES, type Shape } from '../core/shape.js';
import { done, type Steps } from '../core/steps.js';
import { LINES } from '../geometry/lines.js';
import type { PlanRequest, StartPlan } from './plan.js';
import { hasManyVectors, hasSpareDescents } from './size.js';

/** Past this a fiducial is too rare to be worth a packing search's time. */
const LARGEST_SIC_DIMENSION = 70;
/** With no time limit to end it, the search for a fiducial ends after this many attempts. */
const SIC_ATTEMPTS = 2000;
/** Entries beyond the size that are built of a large construction, for removal to choose from. */
const MOST_SPARE_ENTRIES = 1e5;
/** Past this many entries, a search of many vectors has time for one construction only. */
const MOST_ENTRIES_FOR_SEVERAL = 1e4;
/** How many exact codes get points added, and the least shares of the size and the dimension that each has. */
const CORES = { most: 3, sizeShare: 0.4, dimensionShare: 0.6 };

export function givenStarts({ domain, initialSize: size }: PlanRequest): StartPlan[] {
  return size === undefined ? [] : [{ size, joins: true, resized: size !== domain.size }];
}

/** The best exact answer, others to remove vectors from, and some to add to. A SIC is dear, and comes last. */
export function packingStarts({ domain, limits }: PlanRequest): StartPlan[] {
  const { dimension, size, geometry, fixed, constraint } = domain;
  if (geometry.hasRoom(domain)) return roomyStarts(domain);
  const bound = geometry.bound(domain).value;
  const all = constructionsFor(domain);
  const best = all.find((one) => one.size >= size);
  // Points that leave a dimension or two empty have room there for more.
  const leastDimension = geometry.signed ? dimension - 2 : dimension;
  const near = all.filter(
    (one) => one.dimension >= leastDimension && one.size <= 2 * size && one.size >= 0.75 * size,
  );
  const layered = geometry.signed && hasSpareDescents(domain);
  const smaller = layered
    ? coresAmong(all, domain, best?.coherence)
    : largestFirst(near.filter((one) => one.size < size)).slice(0, 1);
  const startOf = (one: Construction): StartPlan =>
    exactStart(one, domain, {
      promising:
        [...near, ...smaller].includes(one) || one.coherence < bound + 0.3 * Math.abs(bound),
    });
  if (best && best.coherence <= bound + 1e-14 && !fixed && constraint === FREE) {
    return [startOf(best)];
  }

  const larger = withoutRepeatedSizes(near.filter((one) => one.size >= size));
  const several =
    layered || !hasManyVectors(domain) || dimension * size <= MOST_ENTRIES_FOR_SEVERAL;
  const others = several ? [...larger.slice(0, 2), ...smaller] : [];
  const starts = [...new Set([best ?? [], others].flat())].map(startOf);

  const sic = geometry === LINES && domain.field === 'complex' && sicFor(domain);
  if (!sic) return starts;
  const beatsCatalog = sic.coherence < (best?.coherence ?? 1);
  const worthRemovingFrom = sic.size <= 2 * size && !hasManyVectors(domain);
  if (!beatsCatalog && !worthRemovingFrom) return starts;
  const fiducial = {
    dimension: sic.fiducialDimension,
    // A SIC that is the very answer gets nearly all the time.
    timeShare: sic.coherence <= bound + 1e-14 ? 0.95 : 0.5,
    attempts: limits.timeLimitMs < Infinity ? Infinity : SIC_ATTEMPTS,
  };
  const start = exactStart(sic, domain, { promising: true });
  return [...starts, { ...start, construction: { ...start.construction!, fiducial } }];
}

/** Dense codes often have a smaller exact one in fewer dimensions, with the other points in layers over its holes. */
function coresAmong(all: Construction[], { dimension, size }: Shape, worst = 1): Construction[] {
  const fitting = all.filter(
    (one) =>
      one.size < size &&
      one.size >= CORES.sizeShare * size &&
      one.dimension >= CORES.dimensionShare * dimension &&
      one.coherence < worst - 1e-14,
  );
  return largestFirst(fitting).slice(0, CORES.most);
}

function largestFirst(constructions: Construction[]): Construction[] {
  return withoutRepeatedSizes([...constructions].sort((a, b) => b.size - a.size));
}

/** Drops each that has the size of the one before it. */
function withoutRepeatedSizes(constructions: Construction[]): Construction[] {
  return constructions.filter((one, k) => one.size !== constructions[k - 1]?.size);
}

/** The exact frame with the least coherence that has enough vectors, if there is one. */
export function bestExactStart(domain: Domain): StartPlan[] {
  const best = constructionsFor(domain).find((one) => one.size >= domain.size);
  return best ? [exactStart(best, domain, { promising: false })] : [];
}

/** Frames that would be the answer but for a constraint, which one or the other may survive. */
export function roomyStarts(domain: Domain): StartPlan[] {
  const { dimension, size, field, geometry, constraint } = domain;
  const coherence = geometry.bound(domain).value;
  const basis = { name: optimumName(domain), coherence, build: () => geometry.optimum(domain) };
  const fourier = {
    name: 'fourier basis',
    coherence,
    build: () => harmonicVectors(dimension, range(dimension), size),
  };
  const all = geometry === LINES && field === 'complex' ? [basis, fourier] : [basis];
  // The constraint that takes orbits is a constant modulus, which the Fourier basis has.
  const constructions = constraint !== FREE && takesOrbitsIn(domain) ? [fourier] : all;
  return constructions.map((construction) => ({ construction, size, joins: true, resized: false }));
}

export function optimumName({ geometry }: Domain): string {
  return geometry.signed ? 'simplex' : 'basis vectors';
}

/** The icosahedral lattices nearest in size, as qubit states. */
export function latticeStarts({ size }: Domain, count: number): StartPlan[] {
  return icosahedralLattices(size, count).map((lattice) => ({
    construction: {
      name: `icosahedral 3x${lattice.size}`,
      build: () => done(asQubits(lattice.build())),
    },
    size: lattice.size,
    joins: false,
    resized: true,
  }));
}

/** A construction, which may have to be given the fiducial of a SIC. */
interface Exact extends Omit<Construction, 'build' | 'real'> {
  build(count: number, fiducial?: Frame): Steps<Frame>;
}

/** `promising` says whether it is near enough, in size or in quality, to be worth descending from. */
export function exactStart(
  exact: Exact,
  domain: Domain,
  { promising }: { promising: boolean },
): StartPlan {
  const { dimension, size, geometry } = domain;
  const spare = promising
    ? Math.min(size, MOST_SPARE_ENTRIES / dimension, MAX_ENTRIES / dimension - size)
    : 0;
  const count = Math.min(exact.size, size + Math.floor(spare));
  return {
    construction: {
      name: `${exact.name} ${exact.dimension / geometry.rank}x${exact.size}`,
      coherence: exact.coherence,
      quick: exact.quick,
      *build(fiducial) {
        const frame = yield* exact.build(count, fiducial);
        yield;
        return zeroPadded(frame, dimension, count);
      },
    },
    size: exact.size,
    // An exact frame with vectors added is no answer yet, so that is left to its move.
    joins: exact.size >= size,
    resized: promising && count !== size,
  };
}

/** The first vectors of a frame, with zeros up to the dimension. */
function zeroPadded(frame: Frame, dimension: number, count: number): Frame {
  if (frame.dimension === dimension && frame.size === count) return frame;
  const data = new Float64Array(2 * dimension * count);
  for (let i = 0; i < count; i++) data.set(vectorOf(frame, i), 2 * dimension * i);
  return adoptFrame(dimension, data);
}

/** Those of any geometry, the lowest coherence first. */
function constructionsFor(domain: Domain): Construction[] {
  const { dimension, size, field, geometry } = domain;
  const all =
    geometry === LINES
      ? constructionsWithin(domain)
      : geometry.signed
        ? pointConstructions(dimension, size)
        : subspaceConstructions(dimension / geometry.rank, geometry.rank, size, field);
  // A search with no time returns its first start, which must be no worse than a random frame.
  const worst = randomCoherence(domain);
  return (
    all
      .filter((one) => one.coherence < worst)
      // Closed forms agree to rounding or differ by far more, so this order is consistent.
      .sort((a, b) =>
        Math.abs(a.coherence - b.coherence) > 1e-14
          ? a.coherence - b.coherence
          : b.dimension - a.dimension || a.size - b.size,
      )
  );
}

/**
 * About the coherence of random lines: two are within an angle θ with a chance near (sin θ)ᵗ, where
 * each has t degrees of freedom. Random points and subspaces do no worse.
 */
function randomCoherence({ dimension, size, field, geometry }: Domain): number {
  const freedom = LINES.tangentDimension({
    dimension: dimension / square(geometry.rank),
    size,
    field,
  });
  return Math.sqrt(1 - pow(2 / square(size), 2 / freedom));
}

/** A SIC, or the complement of one, where it could be the best answer. */
function sicFor({ dimension, size }: Shape): (Exact & { fiducialDimension: number }) | undefined {
  const root = Math.round(Math.sqrt(size));
  if (
    root > 2 &&
    size === square(root) &&
    dimension === size - root &&
    size <= LARGEST_CUBIC_SIZE
  ) {
    return {
      name: 'sic-complement',
      dimension,
      size,
      coherence: welchRankinBound(dimension, size),
      fiducialDimension: root,
      build: (_, fiducial) => complementOf(weylHeisenbergOrbit(fiducial!)),
    };
  }
  // Far below d² vectors, a search does better than a part of a SIC.
  const [least, most] = dimension > 8 ? [size, 5.5 * size] : [0.75 * size, 2 * size];
  const useful = square(dimension) >= least && square(dimension) <= most;
  if (!useful || dimension < 2 || dimension > LARGEST_SIC_DIMENSION) return undefined;
  return {
    name: 'sic',
    dimension,
    size: square(dimension),
    coherence: 1 / Math.sqrt(dimension + 1),
    fiducialDimension: dimension,
    build: (_, fiducial) => done(weylHeisenbergOrbit(fiducial!)),
  };
}
