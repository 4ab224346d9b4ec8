// Splits a frame's vectors into orbits of a group. Vectors here are plain arrays of interleaved
// coordinates: they are short-lived, and typed arrays are slow to allocate.

import { rootOfUnity } from '../../core/complex.js';
import { range } from '../../core/lists.js';
import { gaussianEntries, pick, type Random } from '../../core/random.js';
import { forEachIndex, mapInSteps, type Steps } from '../../core/steps.js';
import { addScaled, dot, inner, largestDifference, squaredNorm } from '../../core/vectors.js';
import type { Domain } from '../domain.js';
import { applySymmetry, type Symmetry, zeros } from './symmetry.js';

type Vector = number[];

/** The orbit of a representative that is free to move in a real subspace. */
export interface Orbit {
  basis: Vector[];
  /** Each later member is a generator applied to an earlier one. */
  steps: [member: number, generator: Symmetry][];
  /** For a generic representative, the closeness of each member to a probe, which tells them apart. */
  keys: number[];
}

/** An orbit whose basis is still to be found. That is dear, and most orbits are dropped before it is needed. */
interface LazyOrbit extends Omit<Orbit, 'basis'> {
  findBasis: () => Steps<Vector[]>;
}

const LONGEST_CYCLE = 200;
const MEMBERS_PER_PAUSE = 64;

/** A group acting on the things of a geometry. */
export class Action {
  private readonly generators: Symmetry[];
  private readonly axes: Vector[];
  private readonly probe: Vector;

  constructor(
    generators: Symmetry[],
    private readonly domain: Domain,
    private readonly random: Random,
  ) {
    const { dimension, field, geometry } = domain;
    const [stride, width] = [field === 'real' ? 2 : 1, (2 * dimension) / geometry.rank];
    const onEachColumn = (terms: Symmetry): Symmetry =>
      range(geometry.rank).flatMap((k) =>
        terms.map(({ to, from, factor }) => ({
          to: to + k * width,
          from: from + k * width,
          factor,
        })),
      );
    this.generators = geometry.rank === 1 ? generators : generators.map(onEachColumn);
    this.probe = normalized([...gaussianEntries(dimension / geometry.rank, field, random)]);
    this.axes = range((2 * dimension) / stride).map((axis) => {
      const vector = range(2 * dimension).fill(0);
      vector[axis * stride] = 1;
      return vector;
    });
  }

  /** The orbit of a vector in general position, if it has at most `most` members. */
  *genericOrbit(most: number): Steps<Orbit | undefined> {
    const members = yield* this.membersFrom(this.randomVector(), most);
    return members && { ...members, basis: this.axes };
  }

  /** Orbits with the domain's size in all, or up to `most`; nothing if this group has none. */
  *randomOrbits(most: number, leastOrder = 2): Steps<Orbit[] | undefined> {
    const { random, domain } = this;
    const generic = yield* this.genericOrbit(most);
    const order = generic?.keys.length ?? Infinity;
    if (order < leastOrder) return undefined;
    const orbits: (Orbit | LazyOrbit)[] = [];
    let count = 0;
    const add = (orbit: LazyOrbit | undefined): void => {
      if (!orbit || orbits.some(({ keys }) => contains(keys, orbit.keys[0]))) return;
      orbits.push(orbit);
      count += orbit.keys.length;
    };
    const addGenericOrbits = (limit: number): void => {
      for (; generic && count < domain.size && count + order <= limit; count += order) {
        orbits.push(generic);
      }
    };
    while (count < domain.size && random.uniform() < 0.35) {
      add(yield* this.shortOrbit(Math.min(domain.size - count, order - 1)));
    }
    addGenericOrbits(domain.size);
    if (random.uniform() < 0.5) addGenericOrbits(most);
    for (let tries = 0; tries < (leastOrder > 2 ? 1 : 10) && count < domain.size; tries++) {
      add(yield* this.shortOrbit(Math.min(most - count, order - 1)));
    }
    if (count < domain.size) return undefined;
    return yield* mapInSteps(orbits, function* (orbit) {
      if ('basis' in orbit) return orbit;
      return { steps: orbit.steps, keys: orbit.keys, basis: yield* orbit.findBasis() };
    });
  }

  private *shortOrbit(most: number): Steps<LazyOrbit | undefined> {
    const fixed = this.fixedSubspace();
    const members = fixed && (yield* this.membersFrom(fixed.member, most));
    return members && { ...members, findBasis: fixed.findBasis };
  }

  private *membersFrom(first: Vector, most: number): Steps<Omit<Orbit, 'basis'> | undefined> {
    const members = [([] as Vector).concat(...columnBasis(first, this.domain.geometry.rank))];
    const keys = members.map((member) => this.keyOf(member));
    const steps: Orbit['steps'] = [];
    for (let k = 0; k < members.length; k++) {
      if (k % MEMBERS_PER_PAUSE === MEMBERS_PER_PAUSE - 1) yield;
      for (const generator of this.generators) {
        const image = applySymmetry(generator, members[k]);
        const key = this.keyOf(image);
        if (contains(keys, key)) continue;
        if (members.push(image) > most) return undefined;
        keys.push(key);
        steps.push([k, generator]);
      }
    }
    return { steps, keys };
  }

  /** How near the probe lies to a thing whose columns are orthonormal. */
  private keyOf(thing: Vector): number {
    const { probe } = this;
    let key = 0;
    for (let start = 0; start < thing.length; start += probe.length) {
      let [re, im] = [0, 0];
      for (let k = 0; k < probe.length; k += 2) {
        re += probe[k] * thing[start + k] + probe[k + 1] * thing[start + k + 1];
        im += probe[k] * thing[start + k + 1] - probe[k + 1] * thing[start + k];
      }
      key += this.domain.geometry.signed ? re : re * re + im * im;
    }
    return key;
  }

  private randomVector(): Vector {
    return Array.from(gaussianEntries(this.domain.dimension, this.domain.field, this.random));
  }

  /** The things that a random element leaves in place, by averaging over its powers: one of them, and a real basis. */
  private fixedSubspace(): { member: Vector; findBasis: LazyOrbit['findBasis'] } | undefined {
    const { random, generators, domain } = this;
    const { rank, signed } = domain.geometry;
    const word = range(1 + random.integer(3)).map(() => pick(generators, random));
    const powersOf = (vector: Vector, most: number): Vector[] => {
      const powers = [vector];
      while (powers.length < most) {
        const next = word.reduce((image, g) => applySymmetry(g, image), powers[powers.length - 1]);
        if (largestDifference(next, vector) < 1e-9) break;
        powers.push(next);
      }
      return powers;
    };
    const probe = powersOf(this.randomVector(), LONGEST_CYCLE);
    if (probe.length === LONGEST_CYCLE) return undefined;
    // A power of the element has a smaller order, and so larger eigenspaces.
    const step = pick(
      range(probe.length)
        .filter((k) => k > 0 && probe.length % k === 0)
        .concat(1),
      random,
    );
    const order = probe.length / step;
    const phases = range(order).map((k) => k / order);
    const allowed = signed
      ? [0]
      : domain.field === 'real'
        ? phases.filter((turns) => turns % 0.5 === 0)
        : phases;
    for (const left = [...allowed]; left.length > 0;) {
      const turns = range(rank).map((k) =>
        k ? pick(allowed, random) : left.splice(random.integer(left.length), 1)[0],
      );
      // A real plane may also turn within itself.
      const spin =
        rank > 1 && domain.field === 'real' && order > 2 && random.uniform() < 0.6
          ? pick(phases, random)
          : undefined;
      const twists = range(order).map((k) =>
        twistOf(
          turns.map((t) => k * t),
          spin && k * spin,
          domain.dimension,
        ),
      );
      const average = (powers: Vector[]): Vector => {
        const total = zeros(powers[0]);
        twists.forEach((twist, k) => twist(total, powers[(k * step) % powers.length]));
        return total;
      };
      const member = average(probe);
      if (columnBasis(member, rank).length < rank) continue;
      const { axes } = this;
      return {
        member,
        *findBasis() {
          const basis: Vector[] = [];
          const work = 10 * axes[0].length * (axes.length + probe.length);
          yield* forEachIndex(axes.length, work, (k) =>
            extendRealBasis(basis, average(powersOf(axes[k], probe.length))),
          );
          // The two ends of an axis are different points, and the keys are those of this one.
          return basis.length === 1 ? [normalized(member)] : basis;
        },
      };
    }
    return undefined;
  }
}

/** Adds a vector with a phase on each column, or with the first two turned into each other. */
function twistOf(
  turns: number[],
  spin: number | undefined,
  dimension: number,
): (total: Vector, vector: Vector) => void {
  const width = (2 * dimension) / turns.length;
  const phases = turns.map((t, column) => rootOfUnity(spin && column < 2 ? spin : t));
  return (total, vector) =>
    phases.forEach(({ re, im }, column) => {
      for (let k = column * width; k < (column + 1) * width; k += 2) {
        if (spin && column < 2) {
          total[k] += re * vector[k] + (column ? im * vector[k - width] : -im * vector[k + width]);
        } else {
          total[k] += re * vector[k] - im * vector[k + 1];
          total[k + 1] += re * vector[k + 1] + im * vector[k];
        }
      }
    });
}

/** An orthonormal basis of what the columns of a thing span. */
function columnBasis(thing: Vector, rank: number): Vector[] {
  const width = thing.length / rank;
  const basis: Vector[] = [];
  for (let start = 0; start < thing.length; start += width) {
    const column = thing.slice(start, start + width);
    for (const unit of basis) {
      const { re, im } = inner(unit, column);
      addScaled(column, -re, -im, unit);
    }
    if (squaredNorm(column) > 1e-12) basis.push(normalized(column));
  }
  return basis;
}

function contains(keys: number[], key: number): boolean {
  for (const other of keys) if (Math.abs(other - key) < 1e-12) return true;
  return false;
}

function normalized(vector: Vector): Vector {
  const norm = Math.sqrt(squaredNorm(vector));
  return vector.map((entry) => entry / norm);
}

/** Gram–Schmidt over the reals: an antiunitary's fixed space is not closed under multiplying by i. */
function extendRealBasis(basis: Vector[], vector: Vector): void {
  for (const unit of basis) addScaled(vector, -dot(unit, vector), 0, unit);
  if (squaredNorm(vector) > 1e-12) basis.push(normalized(vector));
}
