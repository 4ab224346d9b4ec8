// The characters of an abelian group (ℤₘ)ʳ, and permutations of them. A permutation lists the image of each.

import { pow } from '../../core/elementary.js';
import { range } from '../../core/lists.js';
import { pick, type Random } from '../../core/random.js';

/** They are numbered by their r digits in base m. */
export class Characters {
  readonly all: number[];

  constructor(
    readonly modulus: number,
    readonly rank: number,
  ) {
    this.all = range(pow(modulus, rank));
  }

  /** A character's value on one generator of the group, in turns. */
  turns(character: number, generator: number): number {
    const { modulus } = this;
    return (Math.floor(character / pow(modulus, generator)) % modulus) / modulus;
  }

  /** a + times·b */
  add(a: number, b: number, times = 1): number {
    const { modulus } = this;
    let total = 0;
    for (let unit = 1; unit < this.all.length; unit *= modulus) {
      total += unit * ((Math.floor(a / unit) + times * Math.floor(b / unit)) % modulus);
    }
    return total;
  }

  negative(character: number): number {
    return this.add(0, character, this.modulus - 1);
  }

  /** A random linear map that has an inverse. */
  automorphism(random: Random): number[] {
    for (;;) {
      const images = [0];
      for (let generator = 0; generator < this.rank; generator++) {
        const [column, known] = [pick(this.all, random), images.length];
        for (let k = known; k < known * this.modulus; k++) {
          images.push(this.add(images[k - known], column));
        }
      }
      if (images.lastIndexOf(0) === 0) return images;
    }
  }
}

export function orderOf(permutation: number[]): number {
  return cyclesOf(permutation).reduce((order, { length }) => {
    let multiple = order;
    while (multiple % length !== 0) multiple += order;
    return multiple;
  }, 1);
}

export function powerOf(permutation: number[], exponent: number): number[] {
  const power = [...permutation];
  for (const cycle of cyclesOf(permutation)) {
    cycle.forEach((one, k) => (power[one] = cycle[(k + exponent) % cycle.length]));
  }
  return power;
}

function cyclesOf(permutation: number[]): number[][] {
  const seen = permutation.map(() => false);
  const cycles: number[][] = [];
  for (let first = 0; first < permutation.length; first++) {
    const cycle: number[] = [];
    for (let k = first; !seen[k]; k = permutation[k]) {
      seen[k] = true;
      cycle.push(k);
    }
    if (cycle.length > 0) cycles.push(cycle);
  }
  return cycles;
}
