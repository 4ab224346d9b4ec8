// Draws monomial groups whose shuffles are affine maps of the characters. They include the cyclic,
// dihedral, Frobenius, Heisenberg and Pauli groups, and the sign changes of a linear code.

import { log } from '../../core/elementary.js';
import { range } from '../../core/lists.js';
import { logUniform, pick, type Random } from '../../core/random.js';
import type { Space } from '../../core/shape.js';
import { Characters, orderOf, powerOf } from './characters.js';
import type { Block, MonomialGroup, Shuffle } from './monomial.js';

const CHANCES = {
  cyclic: 0.5,
  /** Of the others: that the diagonal maps have one generator. */
  rankOne: 0.55,
  /** That those of several generators have no shuffle, or else that the shuffles are shifts. */
  abelian: 0.15,
  shifts: 0.2,
  /** That a linear shuffle is followed by a shift. */
  affine: 0.25,
  antiunitary: 0.3,
  /** That the last power of a map is −1, which moves no line. */
  negacyclic: 0.3,
  /** That complex characters are drawn with no regard to balance. */
  unbalanced: 0.2,
  /** That a large group leaves no direction of points in place. */
  centred: 0.6,
};
/** For several generators. */
const MODULI = [2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7];
/** Turns through all characters in which no block fitted, after which the rest is filled with trivial ones. */
const IDLE_ROUNDS = 3;

/** With the order of the first shuffle, which may be a multiple of its permutation's. */
interface Shuffles {
  shuffles: Shuffle[];
  period: number;
}

const happens = (chance: number, random: Random): boolean => random.uniform() < chance;

export function drawAffineGroup(space: Space, signed: boolean, random: Random): MonomialGroup {
  const cyclic = happens(CHANCES.cyclic, random);
  const characters = drawCharacters(space, cyclic, random);
  const drawn = cyclic ? { shuffles: [], period: 1 } : drawShuffles(characters, space, random);
  const blocks = drawBlocks(characters, drawn, { ...space, signed }, random);
  return { characters, shuffles: drawn.shuffles, blocks };
}

function drawCharacters(space: Space, cyclic: boolean, random: Random): Characters {
  const { dimension, size, field } = space;
  const wide = field === 'complex' ? (cyclic ? 1.3 : 0.5) * size : Math.min(size, 4 * dimension);
  const most = Math.max(4, wide);
  if (cyclic || happens(CHANCES.rankOne, random)) {
    // With one character, the group is its shuffle alone: perhaps conjugation.
    const least = cyclic || field === 'real' ? 2 : 1.5;
    return new Characters(Math.floor(logUniform(least, most + 1, random)), 1);
  }
  const modulus = pick(
    MODULI.filter((one) => one * one <= most),
    random,
  );
  const mostRank = Math.floor(log(most + 0.5) / log(modulus));
  return new Characters(modulus, 2 + random.integer(mostRank - 1));
}

function drawShuffles(
  characters: Characters,
  { dimension, field }: Space,
  random: Random,
): Shuffles {
  const { all, rank } = characters;
  if (rank > 1 && happens(CHANCES.abelian, random)) return { shuffles: [], period: 1 };
  // A shift commutes with the diagonal maps up to its own character, which must be a scalar of the field.
  const shifts = all.filter(
    (one) => one > 0 && (field === 'complex' || characters.negative(one) === one),
  );
  const shifted = (permutation: number[]): number[] => {
    const shift = pick(shifts, random);
    return permutation.map((one) => characters.add(one, shift));
  };
  if (shifts.length > 0 && happens(CHANCES.shifts, random)) {
    const permutations = range(1 + random.integer(rank)).map(() => shifted(all));
    return {
      shuffles: permutations.map((permutation) => ({ permutation, antiunitary: false })),
      period: orderOf(permutations[0]),
    };
  }
  const linear = characters.automorphism(random);
  const whole = shifts.length > 0 && happens(CHANCES.affine, random) ? shifted(linear) : linear;
  const order = orderOf(whole);
  const longest = Math.min(order, field === 'real' ? 2 * dimension : dimension);
  const lengths = range(longest + 1).filter((length) => length > 1 && order % length === 0);
  const length = pick(lengths, random) ?? 1;
  const period = length * pick(length > 1 ? [1, 1, 1, 1, 1, 1, 2, 3] : [2, 2, 3], random);
  const antiunitary =
    field === 'complex' && period % 2 === 0 && happens(CHANCES.antiunitary, random);
  return { shuffles: [{ permutation: powerOf(whole, order / length), antiunitary }], period };
}

/** Good frames are nearly tight, and so use all characters, and all twists of each, about equally often. */
function drawBlocks(
  characters: Characters,
  { shuffles, period }: Shuffles,
  { dimension, field, signed }: Space & { signed: boolean },
  random: Random,
): Block[] {
  const real = field === 'real';
  const odd = real && characters.modulus % 2 === 0 && happens(CHANCES.negacyclic, random);
  const halfStep = happens(CHANCES.negacyclic, random) ? 0.5 : 0;
  const balanced = real || !happens(CHANCES.unbalanced, random);
  const allowed = odd ? characters.all.filter((one) => one % 2 === 1) : characters.all;
  const centred = signed && allowed.length > dimension && happens(CHANCES.centred, random);
  let unused = allowed.filter((one) => one > 0 || !centred);
  const steps = new Map<number, number>();
  const blocks: Block[] = [];
  let left = dimension;
  for (let idle = 0; left > 0 && idle < IDLE_ROUNDS;) {
    if (unused.length === 0) [unused, idle] = [allowed, idle + 1];
    const members = [pick(unused, random)];
    const taken = new Set<number>();
    const take = (one: number): unknown =>
      taken.add(one).add(real ? characters.negative(one) : one);
    take(members[0]);
    for (const member of members) {
      for (const { permutation } of shuffles) {
        if (taken.has(permutation[member])) continue;
        members.push(permutation[member]);
        take(permutation[member]);
      }
    }
    const key = Math.min(...taken);
    const twists = shuffles.length === 1 ? Math.ceil(period / members.length) : 0;
    const step = (steps.get(key) ?? random.integer(twists)) + 1;
    steps.set(key, step);
    const twist = twists && ((step % twists) + halfStep) / twists;
    const planar = !real || taken.size > members.length || twist % 0.5 !== 0;
    const width = real && planar ? 2 * members.length : members.length;
    if (balanced || width > left) unused = unused.filter((one) => !taken.has(one));
    if (width > left) continue;
    blocks.push({ members, planar, twist });
    [left, idle] = [left - width, 0];
  }
  return [...blocks, ...range(left).map(() => ({ members: [0], planar: !real, twist: 0 }))];
}
