// The exact frames whose entries are roots of unity of one order.

import { rootOfUnity } from '../core/complex.js';
import { dataOf, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import { MAX_ENTRIES, type Space } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import { type Construction, constructionsWithin } from './catalog.js';
import { hadamardOf } from './hadamard.js';

/** A code this much longer or shorter, as a share of the dimension, is still good once it is cut or extended. */
const MOST_MISFIT = 0.15;

/** Those of the space's dimension, as lines or as `signed` points. */
export function phaseCodes(space: Space, rootCount: number, signed: boolean): Construction[] {
  const { dimension, size, field } = space;
  const misfit = Math.min(
    Math.ceil(MOST_MISFIT * dimension),
    Math.floor(MAX_ENTRIES / size) - dimension,
  );
  const flat = constructionsWithin({ dimension: dimension + misfit, size, field }).flatMap((one) =>
    one.flat && rootCount % one.flat.rootCount === 0 && one.dimension >= dimension - misfit
      ? { ...one, size: one.flat.size }
      : [],
  );
  const lengths = range(2 * Math.min(misfit, 8) + 1).map(
    (k) => dimension - Math.min(misfit, 8) + k,
  );
  const codes = [...lengths.flatMap((length) => hadamardCode(length, rootCount)), ...flat];
  return codes.map((code) => withLength(signed ? withOpposites(code) : code, dimension));
}

function hadamardCode(order: number, rootCount: number): Construction[] {
  const make = order > 1 && hadamardOf(order, rootCount);
  if (!make) return [];
  const build = (wanted: number): Steps<Frame> => {
    const phases = make();
    // The exact root that a search would give.
    return tabulated(order, wanted, (i, k) =>
      rootOfUnity(
        (((Math.round(rootCount * phases(i, k)) % rootCount) + rootCount) % rootCount) / rootCount,
      ),
    );
  };
  return [
    { name: 'hadamard', dimension: order, size: order, real: rootCount === 2, coherence: 0, build },
  ];
}

/** All the words, and then their opposites. */
function withOpposites(code: Construction): Construction {
  const { dimension, size } = code;
  return {
    ...code,
    size: 2 * size,
    *build(wanted) {
      const data = dataOf(yield* code.build(Math.min(wanted, size)));
      return yield* tabulated(
        dimension,
        wanted,
        (i, k) => (i < size ? 1 : -1) * data[2 * (dimension * (i % size) + k)],
      );
    },
  };
}

/** Without its first letters, of which one is often constant, or with its last ones twice. Each changes a product by at most 1. */
function withLength(code: Construction, dimension: number): Construction {
  const length = code.dimension;
  if (length === dimension) return code;
  return {
    ...code,
    name: `${length > dimension ? 'punctured' : 'extended'}-${code.name}`,
    dimension,
    coherence: (code.coherence * length + Math.abs(length - dimension)) / dimension,
    *build(wanted) {
      const data = dataOf(yield* code.build(wanted));
      return yield* tabulated(dimension, wanted, (i, k) => {
        const at = 2 * (length * i + ((k + length - (dimension % length)) % length));
        return { re: data[at], im: data[at + 1] };
      });
    },
  };
}
