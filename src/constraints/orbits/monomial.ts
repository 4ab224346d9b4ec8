// Groups that multiply each coordinate by a character of an abelian group, and permute the coordinates
// as some maps permute those characters. Over the reals, a plane holds a character and its negative.

import { rootOfUnity } from '../../core/complex.js';
import { range } from '../../core/lists.js';
import type { Field } from '../../core/shape.js';
import type { Characters } from './characters.js';
import type { Symmetry } from './symmetry.js';

export interface Shuffle {
  permutation: number[];
  antiunitary: boolean;
}

/** The coordinates of characters that the shuffles turn into each other. */
export interface Block {
  members: number[];
  /** Whether each has two real coordinates. */
  planar: boolean;
  /** The phase, in turns, that the first shuffle gains in going once round. */
  twist: number;
}

export interface MonomialGroup {
  characters: Characters;
  shuffles: Shuffle[];
  blocks: Block[];
}

/** Where a member of a block is sent, and with what phase, after any conjugation. */
interface Image {
  member: number;
  turns: number;
  conjugated?: boolean;
}

export function generatorsOf(
  { characters, shuffles, blocks }: MonomialGroup,
  field: Field,
): Symmetry[] {
  const diagonals = range(characters.rank).map((generator) =>
    termsOf(blocks, field, ({ members }, member) => ({
      member,
      turns: characters.turns(members[member], generator),
    })),
  );
  const others = shuffles.map(({ permutation, antiunitary }, index) =>
    termsOf(blocks, field, ({ members, twist }, k) => {
      const image = permutation[members[k]];
      const flipped = !members.includes(image) && members.includes(characters.negative(image));
      // A block that only fills up the dimension may have no image, and stays.
      const member = Math.max(0, members.indexOf(flipped ? characters.negative(image) : image));
      const turns = index === 0 && member === 0 ? twist : 0;
      return { member, turns, conjugated: flipped || antiunitary };
    }),
  );
  return [...diagonals, ...others];
}

function termsOf(
  blocks: Block[],
  field: Field,
  imageOf: (block: Block, member: number) => Image,
): Symmetry {
  const stride = field === 'real' ? 2 : 1;
  const terms: Symmetry = [];
  const add = (to: number, from: number, factor: number): void => {
    if (factor !== 0) terms.push({ to, from, factor });
  };
  let start = 0;
  for (const block of blocks) {
    const width = block.planar ? 2 * stride : stride;
    for (let k = 0; k < block.members.length; k++) {
      const { member, turns, conjugated } = imageOf(block, k);
      const [from, to, sign] = [start + width * k, start + width * member, conjugated ? -1 : 1];
      const { re, im } = rootOfUnity(turns);
      add(to, from, re);
      if (!block.planar) continue;
      add(to, from + stride, -im * sign);
      add(to + stride, from, im);
      add(to + stride, from + stride, re * sign);
    }
    start += width * block.members.length;
  }
  return terms;
}
