// The packings in docs/records, checked in exact integer arithmetic. Only MAT files are opened with the library.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readSubspaces } from 'orthoframe/io';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';

const folder = join(ROOT, 'docs/records');
const lines = (name) => readFileSync(join(folder, name), 'utf8').trim().split('\n');
const [names, ...cells] = lines('index.csv').map((line) => line.split(','));
const rows = cells.map((row) => Object.fromEntries(names.map((name, k) => [name, row[k]])));
const UNIT = 10n ** 12n;

/** A decimal number times 10^digits, with further digits dropped. Any vectors so obtained are a packing. */
function scaled(text, digits) {
  const [, sign, whole, fraction = '', exponent = 0] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/.exec(text);
  const shift = digits + Number(exponent) - fraction.length;
  const value = BigInt(sign + whole + fraction);
  return shift >= 0 ? value * 10n ** BigInt(shift) : value / 10n ** BigInt(-shift);
}

/** For each member its vectors, each as the texts of its real and then its imaginary parts. */
function membersOf({ file, kind, dimension, rank, size }) {
  if (kind === 'complex subspaces') {
    return readSubspaces(readFileSync(join(folder, file))).map((basis) =>
      basis
        .toArrays()
        .map((vector) => [0, 1].flatMap((part) => vector.map((entry) => String(entry[part])))),
    );
  }
  const [numbers, d, entries] = [lines(file), +dimension, dimension * rank * size];
  expect(numbers).toHaveLength(kind === 'complex lines' ? 2 * entries : entries);
  const vectorAt = (at) => [
    ...numbers.slice(at, at + d),
    ...(kind === 'complex lines'
      ? numbers.slice(entries + at, entries + at + d)
      : Array(d).fill('0')),
  ];
  return Array.from({ length: size }, (_, i) =>
    Array.from({ length: rank }, (_, c) => vectorAt((i * rank + c) * d)),
  );
}

/** For numbers or big integers. */
function product(a, b, zero) {
  let [re, im] = [zero, zero];
  for (let k = 0, d = a.length / 2; k < d; k++) {
    re += a[k] * b[k] + a[d + k] * b[d + k];
    im += a[k] * b[d + k] - a[d + k] * b[k];
  }
  return { re, square: re * re + im * im };
}

const total = (a, b, zero) =>
  a.reduce((sum, x) => b.reduce((inner, y) => inner + product(x, y, zero).square, sum), zero);

test('the index lists every file, and the folder is small', () => {
  const files = readdirSync(folder);
  expect(rows.map(({ file }) => file).sort()).toEqual(
    files.filter((name) => /\.(txt|mat)$/.test(name)).sort(),
  );
  expect(files.reduce((bytes, name) => bytes + statSync(join(folder, name)).size, 0)).toBeLessThan(
    5e6,
  );
});

test.each(rows)('$file has the value $value, and beats the best known', (row) => {
  const { kind, rank } = row;
  const members = membersOf(row);
  const [rough, exact] = [Number, (text) => scaled(text, 20)].map((parse) =>
    members.map((basis) => basis.map((vector) => vector.map((text) => parse(text)))),
  );
  const one = 10n ** 40n;
  // Bases that are orthonormal to 1e-14 move no value by more than 3e-13.
  const errors = exact.flatMap((basis) =>
    basis.flatMap((a, j) =>
      basis.map((b, k) =>
        j === k ? (product(a, a, 0n).re - one) ** 2n : product(a, b, 0n).square,
      ),
    ),
  );
  expect(errors.every((squared) => squared * 10n ** 28n < one * one)).toBe(true);

  const closeness = (a, b, zero) =>
    kind === 'points' ? product(a[0], b[0], zero).re : total(a, b, zero);
  const value = scaled(row.value, 12);
  const limit = (slack) => {
    if (kind === 'points') return ((value + slack) * one) / UNIT;
    return rank > 1
      ? ((BigInt(rank) * UNIT - value + slack) * one * one) / UNIT
      : ((value + slack) ** 2n * one * one) / UNIT ** 2n;
  };
  // Doubles are off by far less than 1e-9, so they can rule out the pairs that are not near the limit.
  const near = Number(limit(0n)) / Number(kind === 'points' ? one : one * one) - 1e-9;
  let closest = -one;
  for (let i = 0; i < rough.length; i++) {
    for (let j = 0; j < i; j++) {
      const found =
        closeness(rough[i], rough[j], 0) > near ? closeness(exact[i], exact[j], 0n) : closest;
      if (found > closest) closest = found;
    }
  }
  expect([closest > limit(-1n), closest > limit(1n)]).toEqual([true, false]);
  for (const other of [row.table, row.best_known]) {
    expect((rank > 1 ? -1n : 1n) * (scaled(other, 12) - value)).toBeGreaterThan(100_000n);
  }
});
