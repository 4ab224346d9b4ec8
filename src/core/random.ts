import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import { checkInteger } from './checks.js';
import { log, pow } from './elementary.js';
import type { Field } from './shape.js';

/** 2³²: how many values a word has. */
export const WORD_RANGE = 0x1_0000_0000;
/** 2⁵³: how many seeds there are. */
export const SEED_RANGE = 0x20_0000_0000_0000;

/** A seeded generator. A strategy that draws only from it is reproducible. */
export interface Random {
  /** Uniform in [0, 1). */
  uniform(): number;
  /** Uniform over the integers from 0 to `count - 1`. */
  integer(count: number): number;
  /** Standard normal. */
  normal(): number;
  /** A seed for an independent generator. */
  nextSeed(): number;
}

/** Creates a generator from a non-negative integer, for instance to test a strategy. */
export function createRandom(seed: number): Random {
  checkInteger('seed', seed, 0);
  const high = mix(Math.floor(seed / WORD_RANGE));
  // Neighbouring seeds would start with nearly the same draws if they were not mixed first.
  const source = xoroshiro128plusFromState(
    [1, 2, 3, 4].map((word) => mix(mix((seed | 0) + Math.imul(word, 0x9e3779b9)) ^ (high + word))),
  );
  const uniform = (): number => uniformFloat64(source);
  let spare: number | undefined;
  return {
    uniform,
    integer: (count) => Math.floor(uniform() * count),
    nextSeed: () => Math.floor(uniform() * SEED_RANGE),
    normal(): number {
      const saved = spare;
      spare = undefined;
      if (saved !== undefined) return saved;
      // Marsaglia's polar method yields two at a time.
      for (;;) {
        const x = 2 * uniform() - 1;
        const y = 2 * uniform() - 1;
        const radius = x * x + y * y;
        if (radius >= 1 || radius === 0) continue;
        const factor = Math.sqrt((-2 * log(radius)) / radius);
        spare = y * factor;
        return x * factor;
      }
    },
  };
}

/** The finaliser of MurmurHash3. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** The caller's seed, or a fresh one for the result to report. */
export function resolveSeed(seed: number | undefined): number {
  return seed === undefined
    ? Math.floor(Math.random() * WORD_RANGE)
    : checkInteger('seed', seed, 0);
}

/** `count` interleaved complex numbers with normal parts; a real field leaves im at zero. */
export function gaussianEntries(count: number, field: Field, random: Random): Float64Array {
  const data = new Float64Array(2 * count);
  const stride = field === 'real' ? 2 : 1;
  for (let k = 0; k < data.length; k += stride) data[k] = random.normal();
  return data;
}

export function pick<T>(items: readonly T[], random: Random): T {
  return items[random.integer(items.length)];
}

/** An index, drawn in proportion to its weight. */
export function pickWeighted(weights: readonly number[], random: Random): number {
  let remaining = random.uniform() * weights.reduce((sum, weight) => sum + weight, 0);
  const index = weights.findIndex((weight) => (remaining -= weight) < 0);
  return Math.max(index, 0);
}

export function logUniform(low: number, high: number, random: Random): number {
  return low * pow(high / low, random.uniform());
}
