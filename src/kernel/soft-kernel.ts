import type { KernelModule } from './machine.js';
import { BINARY } from './soft.generated.js';

/** How a product of two images becomes a closeness: as it is, squared, or by its squared modulus. Charges repel at any distance. */
export const [LINEAR, SQUARED_REAL, SQUARED_COMPLEX, COULOMB] = [0, 1, 2, 3];

/**
 * The record that the loops share, a word for each field. `assembly/soft-state.ts` has the same
 * order. Addresses and lengths are in bytes, and arrays hold floats, padded to 16 bytes.
 */
export const SOFT_FIELDS = [
  'law',
  'complex',
  /** Whether there is a group. Then a representative has a row of all its pairs, and only it is pulled. */
  'symmetric',
  /** Whether a list of neighbours is kept, which needs real images of 16 bytes. */
  'listed',
  'size',
  'rank',
  /** The real dimension of a column. A thing is `rank` columns. */
  'ambient',
  /** The floats of an image, less its padding. */
  'depth',
  'columnBytes',
  'thingBytes',
  /** The image of a subspace is its projector, and that of any other thing is itself. */
  'imageBytes',
  /** A record of `ORBIT_FIELDS` for each orbit. With no group, each thing is one. */
  'orbits',
  'orbitsEnd',
  /** Orbit by orbit. Things and images have room for one orbit more, and four things. */
  'things',
  'images',
  'pulls',
  /** The representatives when the list was made, or room for 8 of them. */
  'anchors',
  /** The list, or the weights of all pairs. */
  'table',
  /** Room for the images of 8 representatives, by coordinate. */
  'columns',
  /** For each 8 representatives: 8 ones, and half the sizes of their orbits. Padding has zeros. */
  'shares',
  /** Room for one projector. */
  'matrix',
  /** For each entry of an image: its two places in that matrix, and its factor. */
  'entries',
  'entriesEnd',
  /** Of `point` and the three arrays after it, a multiple of 32. They hold the representatives, and last the level. */
  'length',
  'point',
  'gradient',
  'nextGradient',
  'direction',
  /** The steps that L-BFGS remembers, each in 16 + 2·length bytes. */
  'memory',
  'memoryEnd',
  'newest',
  'remembered',
  /** Four words of random bits, none of them 0. */
  'noise',
  /** 2 or 4 */
  'exponent',
  // Floats from here on
  'hardness',
  'pressure',
  /** How far the level moves in a step of length 1. */
  'levelScale',
  'level',
  /** The least closeness that was listed, how far that was below the level, and how far a thing may move. */
  'reach',
  'margin',
  'leeway',
  /** The inverse curvature that L-BFGS starts from. */
  'stepScale',
  'longestStep',
  /** Σ excess^(exponent − 1) */
  'force',
  // Two doubles follow: the energy, and the value.
] as const;

/**
 * Each later member of an orbit has two words in `steps`: an earlier member, and the matrix that moves
 * it, by columns. Any `projection` is a matrix on whole things. `scale` is the root of `count`.
 */
export const ORBIT_FIELDS = ['first', 'count', 'steps', 'projection', 'listEnd', 'scale'] as const;

/**
 * Things as soft spheres, in single precision. A pair's excess is hardness·max(0, closeness − level), the
 * energy is Σ excess^exponent/exponent, and the value is energy + pressure·hardness·level. The level moves
 * with the things. The energy and the value of charges are Σ 1/distance.
 * These loops have no plain twin. `state` is the address of the record.
 */
export interface SoftKernel {
  /** Makes the representatives in `point` valid, and writes all things. */
  settle(state: number): void;
  /** Evaluates at `point`, and forgets the remembered steps. */
  beginDescent(state: number): void;
  /** Steps of L-BFGS. Returns how many it took before it was stuck. */
  descend(state: number, steps: number): number;
  /** Σ excess² of a thing at another level, over the first `count` things. */
  crowding(state: number, thing: number, count: number, level: number): number;
  /** Moves a representative to the least crowded of some random places. */
  moveToHole(state: number, orbit: number, samples: number, level: number): void;
}

export const SOFT: KernelModule<SoftKernel> = { binary: BINARY };
