// The package as a user gets it: packed, installed into an empty project, and used.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build as bundle } from 'esbuild';
import { build, preview } from 'vite';
import webpack from 'webpack';
import { beforeAll, describe, expect, test } from 'vitest';
import { launchChromium, LOOPBACK } from '../support/browser.js';
import { ROOT, run, scratch } from '../support/cli.js';

/** From a git URL, npm installs every tool and builds twice. */
const INSTALL_MS = 480_000;
const folder = scratch();
const project = join(folder, 'project');
const tool = (name, args, cwd = project) =>
  run(join(ROOT, 'node_modules/.bin', name), args, { cwd });
let tarball, files;

function install(cwd, source) {
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  run('npm', ['install', '--prefer-offline', source], { cwd, timeout: INSTALL_MS });
}

beforeAll(() => {
  const output = run(
    'npm',
    ['pack', '--json', '--ignore-scripts', '--silent', '--pack-destination', folder],
    { cwd: ROOT },
  );
  const [packed] = Object.values(JSON.parse(output));
  [tarball, files] = [join(folder, packed.filename), packed.files.map(({ path }) => path)];
  install(project, tarball);
  cpSync(join(ROOT, 'test/package/consumer'), project, { recursive: true });
});

test('holds only what users need, with its notices', () => {
  expect(
    files
      .filter(
        (path) =>
          !/^dist\/.*\.(c?js|d\.c?ts)$|^docs\/(examples\/|records\/)?[\w-]+\.\w+$/.test(path),
      )
      .sort(),
  ).toEqual([
    'CHANGELOG.md',
    'LICENSE',
    'README.md',
    'dist/THIRD-PARTY-NOTICES.txt',
    'package.json',
  ]);
  expect(
    ['bullmq', 'assemblyscript'].filter((name) => existsSync(join(project, 'node_modules', name))),
  ).toEqual([]);
});

test('the links of its pages lead to files that it holds', () => {
  const targets = files
    .filter((path) => path.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
        ([, target]) => join(dirname(page), target),
      ),
    );
  expect(targets.filter((target) => !files.includes(target))).toEqual([]);
});

test('publint and arethetypeswrong are clean', () => {
  expect(tool('publint', ['run', tarball, '--strict'])).toContain('All good');
  expect(tool('attw', [tarball, '--exclude-entrypoints', 'browser-worker.js'])).toContain(
    'No problems found',
  );
});

test.each([
  ['an ES module', 'use.mjs', 'await import'],
  ['CommonJS', 'use.cjs', 'require'],
])('works as %s', (_, file, load) => {
  writeFileSync(
    join(project, file),
    `(async () => {
      const [o, io, plot, parallel] = [${['', '/io', '/plot', '/parallel'].map((path) => `${load}('orthoframe${path}')`)}];
      const executor = parallel.createWorkerPool({ workers: 2 });
      const localOptimizer = new o.ConjugateGradientOptimizer();
      const { frame } = await new o.GeneticAlgorithm({ dimension: 2, size: 4, maxGenerations: 1, localOptimizer }).runAsync({ executor });
      const read = io.readFrame('"x","y"\\n' + io.writeFrame(localOptimizer.minimize(frame, new o.RieszEnergy()).frame, 'delimited'));
      console.log(read instanceof o.Frame, o.analyze(read).kind, plot.plotBloch(read).slice(0, 4));
    })();`,
  );
  expect(run(process.execPath, ['--no-experimental-require-module', file], { cwd: project })).toBe(
    'true SIC-POVM <svg\n',
  );
});

test('the command line runs, and says what --redis lacks', () => {
  const bin = join(project, 'node_modules/.bin/orthoframe');
  expect(run(bin, ['solve', '-d', '4', '-n', '16', '--seed', '1'])).toContain('0.44721360');
  expect(
    spawnSync(bin, ['worker', '--redis', 'redis://127.0.0.1:1'], { encoding: 'utf8' }),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('npm install bullmq ioredis'),
  });
});

test.each([
  ['nodenext', 'nodenext', ['app.ts', 'app.cts']],
  ['bundler', 'esnext', ['app.ts']],
])('strict TypeScript accepts it under %s resolution', (moduleResolution, module, sources) => {
  cpSync(join(project, 'app.ts'), join(project, 'app.cts'));
  const compilerOptions = {
    module,
    moduleResolution,
    target: 'es2022',
    strict: true,
    noEmit: true,
    skipLibCheck: false,
    types: [],
  };
  writeFileSync(
    join(project, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, files: sources }),
  );
  expect(tool('tsc', [])).toBe('');
});

test.each([
  ['welchRankinBound', 3000],
  ['coherenceBound', 3000],
  ['Frame, coherence', 30_000],
  ['GeneticAlgorithm', 266_000],
])(
  'a minified bundle of %s is within %i bytes, without ml-matrix or formulas',
  async (names, limit) => {
    const stdin = { contents: `export { ${names} } from 'orthoframe';`, resolveDir: project };
    const { metafile } = await bundle({
      stdin,
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
      metafile: true,
      outfile: 'out.js',
    });
    const [{ bytes, inputs }] = Object.values(metafile.outputs);
    console.log(`${names}: ${bytes} bytes`);
    expect(bytes).toBeLessThanOrEqual(limit);
    const unasked = /ml-matrix|dist\/formula|kernel\/matrices/;
    expect(Object.keys(inputs).filter((path) => unasked.test(path))).toEqual([]);
  },
);

const BUNDLERS = {
  vite: (_, __, outDir) =>
    build({ root: project, configFile: false, logLevel: 'error', build: { outDir } }),
  esbuild: (entry, platform, folder) =>
    bundle({
      entryPoints: [entry],
      bundle: true,
      platform,
      outfile: join(folder, 'main.js'),
      logLevel: 'error',
    }),
  webpack: (entry, platform, path) =>
    new Promise((resolve, reject) =>
      webpack(
        {
          mode: 'development',
          devtool: false,
          entry,
          target: platform === 'node' ? 'node' : 'web',
          output: { path },
        },
        (error, stats) =>
          error || stats.hasErrors() || stats.hasWarnings()
            ? reject(error ?? stats.toString('errors-warnings'))
            : resolve(stats),
      ),
    ),
};

describe('a bundle that uses the workers, with no configuration', () => {
  const expected = {
    sic: expect.closeTo(1 / Math.sqrt(5), 8),
    spread: expect.closeTo(0, 1),
    packing: expect.closeTo((Math.sqrt(13) - 1) / 6, 9),
    formulaAgrees: true,
    sameBits: true,
  };
  const ISOLATED = {
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Embedder-Policy': 'require-corp',
  };

  test.each(['esbuild', 'webpack'])(
    'runs in Node from %s, away from node_modules',
    async (name) => {
      const out = join(folder, `node-${name}`);
      await BUNDLERS[name](join(project, 'page.js'), 'node', out);
      const script = `require('./main.js'); outcome.then((value) => console.log(JSON.stringify(value)))`;
      expect(JSON.parse(run(process.execPath, ['-e', script], { cwd: out }))).toEqual({
        ...expected,
        backend: 'simd',
        crew: true,
      });
    },
  );

  test.each([
    ['vite', 'simd', ISOLATED],
    ['vite', 'plain', { 'Content-Security-Policy': "default-src 'self'" }],
    ['webpack', 'simd', {}],
    ['esbuild', 'simd', {}],
  ])(
    'runs in Chromium from %s, on the %s kernel under the headers %j',
    async (name, backend, headers) => {
      const outDir = join(project, `web-${name}`);
      await BUNDLERS[name](join(project, 'page.js'), 'browser', outDir);
      if (name !== 'vite') {
        writeFileSync(
          join(outDir, 'index.html'),
          '<!doctype html><meta charset="utf-8"><script src="main.js"></script>',
        );
      }
      const server = await preview({
        root: project,
        configFile: false,
        logLevel: 'error',
        build: { outDir },
        preview: { ...LOOPBACK, headers },
      });
      const browser = await launchChromium();
      try {
        const page = await browser.newPage();
        await page.goto(server.resolvedUrls.local[0]);
        expect(await page.evaluate(() => globalThis.outcome)).toEqual({
          ...expected,
          backend,
          crew: headers === ISOLATED,
        });
      } finally {
        await Promise.all([browser.close(), server.close()]);
      }
    },
  );
});

test.each(['ts', 'cts'])('workers load an energy from a .%s module under tsx', (extension) => {
  writeFileSync(
    join(project, `energy.${extension}`),
    `import { PairEnergy } from 'orthoframe';\nexport default new PairEnergy({ weight: (x: number) => x ** 4 });`,
  );
  writeFileSync(
    join(project, 'typed.ts'),
    `import { GeneticAlgorithm } from 'orthoframe';
    import { createWorkerPool, importEnergy } from 'orthoframe/parallel';
    const energy = await importEnergy(new URL('./energy.${extension}', import.meta.url));
    const result = await new GeneticAlgorithm({ dimension: 2, size: 4, energy, maxGenerations: 2 }).runAsync({ executor: createWorkerPool() });
    console.log(result.energy.toFixed(6));`,
  );
  expect(tool('tsx', ['typed.ts'])).toBe('0.666667\n');
});

test('works under Jest with jsdom', () => {
  expect(
    JSON.parse(
      tool('jest', [
        '--json',
        '--env',
        join(ROOT, 'node_modules/jest-environment-jsdom'),
        '--testRegex',
        'jsdom.cjs$',
      ]),
    ),
  ).toMatchObject({ numPassedTests: 1, success: true });
});

test(
  'installs and runs from a git URL',
  () => {
    const cwd = join(folder, 'from-git');
    install(cwd, `git+${pathToFileURL(ROOT)}`);
    expect(
      run(join(cwd, 'node_modules/.bin/orthoframe'), ['pack', '-d', '4', '-n', '16']),
    ).toContain('0.44721360');
    expect(
      readFileSync(join(cwd, 'node_modules/orthoframe/dist/types/index.d.ts'), 'utf8'),
    ).toContain('findPacking');
  },
  INSTALL_MS,
);
