// Every code block of the manual is type-checked and run, as a user of the built package would.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine, ROOT, run, scratch, tool } from '../support/cli.js';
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

const WITH_EXAMPLES = readdirSync(join(ROOT, 'src'), { recursive: true })
  .map((name) => `src/${name}`)
  .filter((file) => file.endsWith('.ts') && textOf(file).includes('@example'));

testCodeBlocks([...PAGES, 'docs/site/home.md', ...WITH_EXAMPLES], startRedis(), {
  withDefaults: true,
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
    ([, target]) => target,
  );
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});

test('the classifier has the accuracies that its page gives', () => {
  const example = (name, ...args) =>
    run(tool('tsx'), [`docs/examples/${name}.ts`, ...args], { cwd: ROOT })
      .trim()
      .split('\n');
  const [accuracy] = example('classifier', join(folder, 'digits'));
  for (const line of [accuracy, ...example('add-a-class')]) {
    expect(textOf('docs/classifiers.md')).toContain(line);
  }
  expect(readdirSync(join(folder, 'digits'))).toEqual(['first-image.qasm', 'model.json']);

  // One seed must lie within the spread that the page gives for ten.
  const cellsOf = (row) => row.split('|').map((cell) => cell.trim());
  const given = textOf('docs/classifiers.md').split('\n').map(cellsOf);
  const rows = example('compare-states', '1').slice(1).map(cellsOf);
  expect(rows).toHaveLength(11);
  for (const [, loss, states, ...cells] of rows) {
    const row = given.find((one) => one[1] === loss && one[2] === states);
    cells.filter(Boolean).forEach((cell, k) => {
      const [mean, deviation] = row[3 + k].split('±').map(Number);
      expect(Math.abs(parseFloat(cell) - mean)).toBeLessThanOrEqual(3 * deviation + 0.2);
    });
  }
});

test('the help of each command ends with an example that runs', () => {
  const cli = commandLine(folder);
  const commands = [...cli.text('--help').matchAll(/^ {2}([a-z]+) \[options\]/gm)];
  expect(commands).toHaveLength(11);
  cli.text('pack -d 2 -n 6 --out frame.json');
  for (const [, name] of commands) {
    const [, example] = /\nExample:\n {2}orthoframe (.*)\n$/.exec(cli.text(`${name} --help`));
    expect(example.split(' ')[0]).toBe(name);
    // A worker would wait for ever.
    if (name !== 'worker') cli.text(example);
  }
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
