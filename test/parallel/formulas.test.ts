// Workers load the built package, so these tests use it too.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { FormulaEnergy } from '../../dist/formula/index.js';
import * as o from '../../dist/index.js';
import { createWorkerPool, importEnergy } from '../../dist/parallel/index.js';
import { ROOT, scratch } from '../support/cli.js';
import { FORMULAS } from '../support/formulas.js';
import { failure, viaJson } from '../support/frames.js';

const folder = scratch();
const executor = createWorkerPool({ workers: 2 });
afterAll(() => executor.close());

const shape = { dimension: 2, size: 5, seed: 1, maxGenerations: 1 };
const damped = new FormulaEnergy(FORMULAS.damped);

async function expectSameOnWorkers(options) {
  const elsewhere = await o.findMinimum({ ...shape, ...options, executor });
  expect(viaJson(elsewhere)).toEqual(viaJson(await o.findMinimum({ ...shape, ...options })));
}

test.each([
  ['a formula', { energy: damped }],
  ['another one', { energy: new FormulaEnergy(FORMULAS.isometry) }],
  [
    'a sum',
    { energy: new o.SumEnergy([{ energy: damped }, { energy: new o.RieszEnergy(), factor: 0.1 }]) },
  ],
  ['roots of unity', { energy: damped, constraint: new o.DiscretePhases({ count: 8 }) }],
])('%s needs no module, and gives the bits of a local run', (_, options) =>
  expectSameOnWorkers(options),
);

test('a checkpoint holds only the name of a formula that workers were sent', async () => {
  const saved = [];
  await o.findMinimum({
    ...shape,
    energy: damped,
    executor,
    onCheckpoint: (one) => saved.push(one),
  });
  expect(saved.at(-1).search.components.energy).toEqual({ type: 'FormulaEnergy' });
});

test('a formula with a map has to come from a module', async () => {
  const formula = (F) => F.gram().pairs().abs2().map(Math.sinh).max();
  await expect(
    o.findMinimum({ ...shape, energy: new FormulaEnergy(formula), executor }),
  ).rejects.toEqual(failure('NOT_PORTABLE', /importEnergy/));
  const path = join(folder, 'mapped.mjs');
  writeFileSync(
    path,
    `import { FormulaEnergy } from '${pathToFileURL(join(ROOT, 'dist/formula/index.js'))}';
    export default new FormulaEnergy(${formula});`,
  );
  await expectSameOnWorkers({ energy: await importEnergy(pathToFileURL(path)) });
});
