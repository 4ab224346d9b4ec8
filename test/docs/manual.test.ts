// Every code block of the manual is type-checked and run, as a user of the built package would.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, run, scratch } from '../support/cli.js';
import { startRedis } from '../support/redis.js';

const folder = scratch();
const tool = (name) => join(ROOT, 'node_modules/.bin', name);
const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'docs/records/README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

const blocks = PAGES.flatMap((page) =>
  [...textOf(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(([, language, code], k) => ({
    page,
    language,
    code,
    cwd: join(folder, page.replace(/\W/g, '-')),
    // A block that starts with a file's name is that file, for the other blocks of its page.
    file: /^\/\/ ([\w-]+\.m?js)\n/.exec(code)?.[1] ?? `block-${k}.${language}`,
  })),
);
const redis = startRedis();

beforeAll(() => {
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/orthoframe'));
  symlinkSync(join(ROOT, 'node_modules/@types'), join(folder, 'node_modules/@types'));
  symlinkSync(join(ROOT, 'dist/cli/main.js'), join(folder, 'node_modules/.bin/orthoframe'));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const { cwd, file, code } of blocks) {
    mkdirSync(cwd, { recursive: true });
    writeFileSync(join(cwd, file), code);
  }
});

test('every block has a language that is checked, or is plain output', () => {
  expect(
    blocks.filter(({ language }) => !['ts', 'js', 'sh', 'console', 'text'].includes(language)),
  ).toEqual([]);
});

test('the TypeScript blocks pass strict type checking', () => {
  const compilerOptions = {
    module: 'nodenext',
    target: 'es2022',
    strict: true,
    noEmit: true,
    allowJs: true,
    checkJs: true,
    types: ['node'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(run(tool('tsc'), [], { cwd: folder })).toBe('');
});

// A `console` block is for the repository or a scheduler, and is not run from here.
describe.each(blocks.filter(({ language }) => language === 'ts' || language === 'sh'))(
  '$page $file',
  ({ language, code, cwd, file }) => {
    test('runs, and prints what its comments say', () => {
      const PATH = `${join(folder, 'node_modules/.bin')}${delimiter}${process.env.PATH}`;
      const env = { ...process.env, PATH, REDIS_URL: redis.url, SLURM_ARRAY_TASK_ID: '1' };
      const output =
        language === 'ts'
          ? run(tool('tsx'), [file], { cwd, env })
          : run('bash', ['-e', file], { cwd, env });
      for (const [, printed] of code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)) {
        expect(output).toContain(printed);
      }
    });
  },
);

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
    ([, target]) => target,
  );
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});

test('the classifier does better with our states than with random ones', () => {
  const [ours, random] = run(tool('tsx'), ['docs/examples/classifier.ts'], { cwd: ROOT })
    .match(/[\d.]+(?=%)/g)
    .map(Number);
  expect(ours).toBeGreaterThan(Math.max(random, 75));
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
