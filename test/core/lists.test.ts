import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { selectRank } from '../../src/core/lists.js';

test('selectRank agrees with sorting at every rank, with and without ties', () => {
  const random = o.createRandom(1);
  for (let length = 1; length <= 40; length++) {
    for (const levels of [1, 3, 1e9]) {
      const values = Float64Array.from({ length }, () => Math.floor(levels * random.uniform()));
      expect(values.map((_, rank) => selectRank(values.slice(), rank))).toEqual(values.toSorted());
    }
  }
});
