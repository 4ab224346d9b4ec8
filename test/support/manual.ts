import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { transformSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT, run, scratch, tool } from './cli.js';

/** `python` is for other programs, and `console` for the repository or a scheduler. They are not run from here. */
const LANGUAGES = ['ts', 'js', 'sh', 'console', 'python', 'text'];

/** Plain Node starts three times as fast as tsx. The dot hides the file from tsc. */
function compiled(cwd, file, code) {
  const path = join(cwd, `.${file}.mjs`);
  writeFileSync(path, transformSync(code, { loader: 'ts', target: 'es2022' }).code);
  return path;
}

/** A source file gives the blocks of its doc comments. */
function markdownOf(page) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return page.endsWith('.ts') ? text.replace(/^ *\* ?/gm, '') : text;
}

/**
 * Type-checks and runs the code blocks of some pages, as a user of the built package would. With
 * `withDefaults`, they must also compile under the settings that `tsc --init` writes.
 */
export function testCodeBlocks(pages, redis = {}, { withDefaults = false } = {}) {
  const folder = scratch();
  const blocks = pages.flatMap((page) =>
    [...markdownOf(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(([, language, code], k) => ({
      page,
      language,
      code,
      cwd: join(folder, page.replace(/\W/g, '-')),
      // A block that starts with a file's name is that file, for the other blocks of its page.
      file: /^\/\/ ([\w-]+\.m?js)\n/.exec(code)?.[1] ?? `block-${k}.${language}`,
    })),
  );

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
    expect(blocks.filter(({ language }) => !LANGUAGES.includes(language))).toEqual([]);
  });

  test('the TypeScript blocks pass strict type checking', () => {
    const compilerOptions = {
      module: 'nodenext',
      target: 'es2022',
      strict: true,
      noEmit: true,
      allowJs: true,
      checkJs: true,
      // The package's own suite checks its declarations.
      skipLibCheck: true,
      types: ['node'],
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    expect(run(tool('tsc'), [], { cwd: folder })).toBe('');
  });

  test.runIf(withDefaults)('they compile under the defaults of tsc --init too', () => {
    rmSync(join(folder, 'tsconfig.json'), { force: true });
    run(tool('tsc'), ['--init'], { cwd: folder });
    expect(run(tool('tsc'), ['--noEmit'], { cwd: folder })).toBe('');
  });

  describe.each(blocks.filter(({ language }) => language === 'ts' || language === 'sh'))(
    '$page $file',
    ({ language, code, cwd, file }) => {
      test('runs, and prints what its comments say', () => {
        const PATH = `${join(folder, 'node_modules/.bin')}${delimiter}${process.env.PATH}`;
        const env = { ...process.env, PATH, REDIS_URL: redis.url, SLURM_ARRAY_TASK_ID: '1' };
        const output =
          language === 'ts'
            ? run(process.execPath, [compiled(cwd, file, code)], { cwd, env })
            : run('bash', ['-e', file], { cwd, env });
        for (const [, printed] of code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)) {
          expect(output).toContain(printed);
        }
      });
    },
  );

  return folder;
}
