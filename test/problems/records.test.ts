// The packings in docs/records, checked in exact integer arithmetic with none of the library's code.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';

const folder = join(ROOT, 'docs/records');
const lines = (name) => readFileSync(join(folder, name), 'utf8').trim().split('\n');
const rows = lines('index.csv')
  .slice(1)
  .map((line) => line.split(','));

/** A decimal number times 10^digits, with further digits dropped. Any vectors so obtained are a packing. */
function scaled(text, digits) {
  const [, sign, whole, fraction = '', exponent = 0] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/.exec(text);
  const shift = digits + Number(exponent) - fraction.length;
  const value = BigInt(sign + whole + fraction);
  return shift >= 0 ? value * 10n ** BigInt(shift) : value / 10n ** BigInt(-shift);
}

test('the index lists every file', () => {
  expect(rows.map(([d, n]) => `${d}x${n}_orthoframe.txt`).sort()).toEqual(
    readdirSync(folder)
      .filter((name) => name.endsWith('.txt'))
      .sort(),
  );
});

test.each(rows)('%s×%s has coherence %s, below the table', (d, n, claimed, table) => {
  const numbers = lines(`${d}x${n}_orthoframe.txt`).map((line) => scaled(line, 40));
  expect(numbers).toHaveLength(2 * d * n);
  const squaredProduct = (i, j) => {
    let [re, im] = [0n, 0n];
    for (let k = 0; k < d; k++) {
      const [ar, ai, br, bi] = [i * d + k, (+n + i) * d + k, j * d + k, (+n + j) * d + k].map(
        (index) => numbers[index],
      );
      re += ar * br + ai * bi;
      im += ar * bi - ai * br;
    }
    return { re, square: re * re + im * im };
  };
  const norms = Array.from({ length: n }, (_, i) => squaredProduct(i, i).re);
  const pairs = norms.flatMap((a, i) =>
    norms.slice(0, i).map((b, j) => ({ square: squaredProduct(i, j).square, norm: a * b })),
  );
  // Is some |⟨a, b⟩|² / (|a|²|b|²) above (limit / 10¹²)²?
  const exceeds = (limit) =>
    pairs.some(({ square, norm }) => square * 10n ** 24n > limit * limit * norm);

  const coherence = scaled(claimed, 12);
  expect([exceeds(coherence - 1n), exceeds(coherence + 1n)]).toEqual([true, false]);
  expect(scaled(table, 12) - coherence).toBeGreaterThan(100_000n);
});
