import { admit, type Domain } from '../constraints/domain.js';
import { afterFixed } from '../constraints/fixed.js';
import { FREE } from '../constraints/free.js';
import { completedBasis, orthonormalized } from '../core/basis.js';
import { dataOf, type Frame, joinVectors, randomFrame, vectorsOf } from '../core/frame.js';
import { ascendingOrder } from '../core/lists.js';
import { createRandom, gaussianEntries, type Random } from '../core/random.js';
import { forEachIndex, type Steps } from '../core/steps.js';
import { addScaled } from '../core/vectors.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import { energyInvariance } from '../energy/kernel-energy.js';
import { columnsOf } from '../geometry/geometry.js';
import { LINES } from '../geometry/lines.js';

const DUPLICATE_CLOSENESS = 1 - 2e-9;
/** No two duplicates differ by more than this in their closeness to a third vector. */
const DUPLICATE_SPREAD = 1e-4;
const NUDGE = 0.05;

/** Where there is room to spare: the best frame for a repulsive energy, near `start` if given. */
export function* roomyFrame(domain: Domain, start?: Frame): Steps<Frame | undefined> {
  const { geometry, fixed, constraint, dimension, size } = domain;
  if (constraint !== FREE) return undefined;
  if (!fixed) return geometry.hasRoom(domain) ? yield* geometry.optimum(domain, start) : undefined;
  if (geometry !== LINES || size - fixed.size >= dimension) return undefined;
  const taken = yield* orthonormalized(vectorsOf(fixed), dimension - (size - fixed.size) + 1);
  const needed = taken.length + size - fixed.size;
  if (needed > dimension) return undefined;
  const others = yield* completedBasis(
    [...taken, ...(start ? vectorsOf(start).slice(fixed.size) : [])],
    needed,
  );
  return afterFixed(fixed, joinVectors(others.slice(taken.length)));
}

/** The minimum, where it is known without a search. */
export function* trivialFrame(
  energy: EnergyFunction,
  domain: Domain,
  start?: Frame,
): Steps<Frame | undefined> {
  if (domain.fixed?.size === domain.size) return domain.fixed;
  const room = domain.fixed ?? domain.geometry.hasRoom(domain);
  return room && energyInvariance(energy, domain.geometry).repulsive
    ? yield* roomyFrame(domain, start)
    : undefined;
}

/** Two copies of a vector feel the same force and would never part, so one of them is nudged. */
export function* separateDuplicates(frame: Frame, domain: Domain, random: Random): Steps<Frame> {
  const { dimension, field, geometry, fixed } = domain;
  const vectors = vectorsOf(frame);
  const probe = dataOf(
    randomFrame({ dimension: dimension / geometry.rank, size: 1, field }, createRandom(0)),
  );
  const keys = vectors.map((vector) => geometry.closenessToVector(vector, probe));
  const order = ascendingOrder(keys);
  const duplicates = new Set<number>();
  const coincide = (a: Float64Array, b: Float64Array): boolean =>
    columnsOf(a, geometry.rank).every(
      (column) => geometry.rank * geometry.closenessToVector(b, column) >= DUPLICATE_CLOSENESS,
    );
  yield* forEachIndex(frame.size, 64 * dimension * geometry.rank, (place) => {
    const i = order[place];
    for (let k = place + 1; k < place + 16 && keys[order[k]] - keys[i] < DUPLICATE_SPREAD; k++) {
      const later = Math.max(i, order[k]);
      if (later < (fixed?.size ?? 0) || duplicates.has(later)) continue;
      if (coincide(vectors[i], vectors[order[k]])) duplicates.add(later);
    }
  });
  if (duplicates.size === 0) return frame;
  const nudged = [...duplicates];
  yield* forEachIndex(nudged.length, 100 * dimension, (k) => {
    const j = nudged[k];
    addScaled(
      (vectors[j] = vectors[j].slice()),
      NUDGE,
      0,
      gaussianEntries(dimension, field, random),
    );
  });
  return yield* admit(domain, joinVectors(vectors), random, [frame]);
}
