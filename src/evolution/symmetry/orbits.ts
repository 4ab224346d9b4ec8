// Splits a frame's vectors into orbits of a group. Vectors here are plain arrays of interleaved
// coordinates: they are short-lived, and typed arrays are slow to allocate.
import { type Complex, rootOfUnity } from '../../core/complex.js';
import { range } from '../../core/lists.js';
import { pick, type Random } from '../../core/random.js';
import type { Space } from '../../core/shape.js';
import { addScaled, squaredNorm, squaredOverlap } from '../../core/vectors.js';
import { applySymmetry, type Symmetry, zeros } from './generators.js';

type Vector = number[];

/** The orbit of a representative that is free to move in a real subspace. */
export interface Orbit {
  /** For each member, the image of the subspace's basis. The representative comes first. */
  bases: Vector[][];
  /** The members for one generic representative, which tell orbits apart. */
  members: Vector[];
}

const SAME_LINE = 1 - 1e-9;
const LONGEST_CYCLE = 200;

/** Orbits with `space.size` members in all, or up to `most`; nothing if this group has none. */
export function randomOrbits(
  generators: Symmetry[],
  space: Space,
  most: number,
  random: Random,
): Orbit[] | undefined {
  const stride = space.field === 'real' ? 2 : 1;
  const axes = range((2 * space.dimension) / stride).map((axis) =>
    range(2 * space.dimension).map((k) => (k === axis * stride ? 1 : 0)),
  );
  const generic = orbitOf(axes, generators, most, random);
  const order = generic?.members.length ?? Infinity;
  if (order === 1) return undefined;

  const orbits: Orbit[] = [];
  let count = 0;
  const addShortOrbit = (room: number): void => {
    const basis = fixedSubspace(generators, axes, space, random);
    const orbit = basis.length > 0 && orbitOf(basis, generators, Math.min(room, order - 1), random);
    if (!orbit || orbits.some(({ members }) => contains(members, orbit.members[0]))) return;
    orbits.push(orbit);
    count += orbit.members.length;
  };
  while (count < space.size && random.uniform() < 0.35) addShortOrbit(space.size - count);
  const addGenericOrbits = (limit: number): void => {
    for (; generic && count < space.size && count + order <= limit; count += order) {
      orbits.push(generic);
    }
  };
  addGenericOrbits(space.size);
  if (random.uniform() < 0.5) addGenericOrbits(most);
  for (let tries = 0; tries < 10 && count < space.size; tries++) addShortOrbit(most - count);
  return count >= space.size ? orbits : undefined;
}

function contains(lines: Vector[], vector: Vector): boolean {
  return lines.some((line) => squaredOverlap(line, vector) > SAME_LINE);
}

function randomUnitIn(basis: Vector[], random: Random): Vector {
  const vector = zeros(basis[0]);
  for (const axis of basis) addScaled(vector, random.normal(), 0, axis);
  return normalized(vector);
}

function normalized(vector: Vector): Vector {
  const norm = Math.sqrt(squaredNorm(vector));
  return vector.map((entry) => entry / norm);
}

function orbitOf(
  basis: Vector[],
  generators: Symmetry[],
  most: number,
  random: Random,
): Orbit | undefined {
  const members = [randomUnitIn(basis, random)];
  const steps: [number, Symmetry][] = [];
  for (let k = 0; k < members.length; k++) {
    for (const generator of generators) {
      const image = applySymmetry(generator, members[k]);
      if (contains(members, image)) continue;
      if (members.push(image) > most) return undefined;
      steps.push([k, generator]);
    }
  }
  const bases = [basis];
  for (const [k, generator] of steps) {
    bases.push(bases[k].map((axis) => applySymmetry(generator, axis)));
  }
  return { bases, members };
}

/** A real basis of an eigenspace of a random element, found by averaging over its powers. */
function fixedSubspace(
  generators: Symmetry[],
  axes: Vector[],
  space: Space,
  random: Random,
): Vector[] {
  const word = range(1 + random.integer(3)).map(() => pick(generators, random));
  const powersOf = (vector: Vector, most: number): Vector[] => {
    const powers = [vector];
    while (powers.length < most) {
      const next = word.reduce((image, g) => applySymmetry(g, image), powers[powers.length - 1]);
      if (next.every((entry, k) => Math.abs(entry - vector[k]) < 1e-9)) break;
      powers.push(next);
    }
    return powers;
  };
  const probe = powersOf(randomUnitIn(axes, random), LONGEST_CYCLE);
  if (probe.length === LONGEST_CYCLE) return [];
  // A power of the element has a smaller order, and so larger eigenspaces.
  const step = pick(
    range(probe.length)
      .filter((k) => k > 0 && probe.length % k === 0)
      .concat(1),
    random,
  );
  const order = probe.length / step;
  const average = (powers: Vector[], phases: Complex[]): Vector => {
    const total = zeros(powers[0]);
    phases.forEach(({ re, im }, k) => addScaled(total, re, im, powers[(k * step) % powers.length]));
    return total;
  };

  const realTurns = order % 2 ? [0] : [0, 0.5];
  const candidates = space.field === 'real' ? realTurns : range(order).map((k) => k / order);
  while (candidates.length > 0) {
    const [turns] = candidates.splice(random.integer(candidates.length), 1);
    const phases = range(order).map((k) => rootOfUnity(k * turns));
    if (squaredNorm(average(probe, phases)) < 1e-12) continue;
    return realBasis(axes.map((axis) => average(powersOf(axis, probe.length), phases)));
  }
  return [];
}

/**
 * Gram–Schmidt over the reals: an antiunitary's fixed space is not closed under multiplying by i.
 */
function realBasis(vectors: Vector[]): Vector[] {
  const basis: Vector[] = [];
  for (const vector of vectors) {
    for (const unit of basis) {
      addScaled(vector, -unit.reduce((dot, entry, k) => dot + entry * vector[k], 0), 0, unit);
    }
    if (squaredNorm(vector) > 1e-12) basis.push(normalized(vector));
  }
  return basis;
}
