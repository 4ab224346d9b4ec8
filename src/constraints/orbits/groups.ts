// Finite groups of unitary and antiunitary maps, given by their generators.
import { range } from '../../core/lists.js';
import type { Random } from '../../core/random.js';
import type { Space } from '../../core/shape.js';
import type { Domain } from '../domain.js';
import { drawAffineGroup } from './affine.js';
import { Characters } from './characters.js';
import { generatorsOf } from './monomial.js';
import { axialGenerators, polyhedralGenerators } from './polyhedral.js';
import type { Symmetry } from './symmetry.js';

/** The shift and the modulation, which generate d² maps up to phases. */
export function weylHeisenbergGenerators(d: number): Symmetry[] {
  const characters = new Characters(d, 1);
  const shift = { permutation: range(d).map((k) => (k + 1) % d), antiunitary: false };
  return generatorsOf(
    {
      characters,
      shuffles: [shift],
      blocks: [{ members: characters.all, planar: true, twist: 0 }],
    },
    'complex',
  ).reverse();
}

/** A random group on the ambient space of a domain. */
export function randomGenerators(
  { dimension, size, field, geometry }: Domain,
  random: Random,
): Symmetry[] {
  const flat = geometry.tangentDimension({ dimension, size, field }) <= 2 && size > 32;
  const space = { dimension: dimension / geometry.rank, size, field };
  const generators =
    rotationGenerators(space, flat, random) ??
    generatorsOf(drawAffineGroup(space, geometry.signed, random), field);
  if (!geometry.signed) return generators;
  // To points, −1 is a symmetry like any other.
  const negated = (terms: Symmetry): Symmetry =>
    terms.map((term) => ({ ...term, factor: -term.factor }));
  const identity = range(dimension).map((k) => ({ to: 2 * k, from: 2 * k, factor: 1 }));
  const signed = generators.map((terms) => (random.uniform() < 0.15 ? negated(terms) : terms));
  return random.uniform() < 0.15 ? [...signed, negated(identity)] : signed;
}

/** Now and then where quaternions act, and always for many things on a surface. */
function rotationGenerators(
  { dimension, field }: Space,
  flat: boolean,
  random: Random,
): Symmetry[] | undefined {
  if (field === 'complex' ? dimension !== 2 : dimension !== 3 && dimension !== 4) return undefined;
  if (random.uniform() < (flat ? 0.05 : 0.15)) return polyhedralGenerators(dimension, random);
  return flat ? axialGenerators(dimension, random) : undefined;
}
