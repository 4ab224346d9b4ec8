// Every code block of the manual is type-checked and run, as a user of the built package would.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run, scratch, tool } from '../support/cli.js';
import { testCodeBlocks } from '../support/manual.js';
import { startRedis } from '../support/redis.js';

const folder = scratch();
const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'docs/records/README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

testCodeBlocks(PAGES, startRedis());

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
    ([, target]) => target,
  );
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});

test('the classifier has the accuracies that its page gives', () => {
  const output = run(tool('tsx'), ['docs/examples/classifier.ts', join(folder, 'iris')], {
    cwd: ROOT,
  });
  const added = run(tool('tsx'), ['docs/examples/add-a-class.ts'], { cwd: ROOT });
  for (const line of [...output.split('\n').slice(0, 2), ...added.trim().split('\n')]) {
    expect(textOf('docs/classifiers.md')).toContain(line);
  }
  expect(readdirSync(join(folder, 'iris'))).toEqual([
    'model.json',
    'setosa.qasm',
    'versicolor.qasm',
    'virginica.qasm',
  ]);
});

test("the paper's figures are redrawn", () => {
  const out = join(folder, 'figures');
  run(tool('tsx'), ['docs/examples/paper-figures.ts', out], { cwd: ROOT });
  expect(readdirSync(out)).toEqual([
    'coherence.svg',
    'overlaps.svg',
    'shares.svg',
    'thomson-error.svg',
  ]);
  for (const title of ['n = 13: ETF', 'n = 16: SIC-POVM', 'n = 20: 5 MUBs', 'n = 40: 3-design']) {
    expect(readFileSync(join(out, 'overlaps.svg'), 'utf8')).toContain(title);
  }
});
