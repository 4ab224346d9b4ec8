import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { Plugin } from 'esbuild';
import { defineConfig, type Options } from 'tsup';
import { WORKER_SOURCE } from './src/parallel/worker.generated.js';

const SUBPATHS = ['formula', 'io', 'plot', 'quantum', 'parallel', 'bullmq'];
/** Packages whose code is copied into the build: into one module each, or into the worker. */
const COPIED = ['d3-dsv'];
const IN_WORKER = [
  'yalps',
  'heap',
  'pure-rand',
  'ml-matrix',
  'ml-array-rescale',
  'ml-array-max',
  'ml-array-min',
  'is-any-array',
];

/**
 * Keeps one output file for each source file. A user's bundler can then drop whole modules, and
 * with them ml-matrix, which does not tree-shake.
 */
function keepModules(extension: string): Plugin {
  return {
    name: 'keep-modules',
    setup(build) {
      build.onResolve({ filter: /^\.\.?\/.*\.js$/ }, ({ path, importer }) =>
        importer.endsWith('.ts')
          ? { path: path.replace(/\.js$/, extension), external: true }
          : undefined,
      );
    },
  };
}

/** esbuild renames a class that refers to itself, and `_Frame` is what a user's console would show. */
const keepClassNames: NonNullable<Options['plugins']>[number] = {
  name: 'keep-class-names',
  renderChunk: (code) => ({
    code: [...code.matchAll(/= class _(\w+)/g)].reduce(
      (renamed, [, name]) => renamed.replace(new RegExp(`\\b_${name}\\b`, 'g'), name),
      code,
    ),
  }),
};

function modules(format: 'esm' | 'cjs'): Options {
  const esmOnly = format === 'cjs' ? ['!src/cli/**', '!src/parallel/browser-threads.ts'] : [];
  return {
    entry: [
      'src/**/*.ts',
      '!src/**/*.d.ts',
      '!src/kernel/assembly/**',
      '!src/parallel/{worker,perform-job}.ts',
      ...esmOnly,
    ],
    format,
    target: 'es2022',
    splitting: false,
    shims: format === 'cjs',
    noExternal: COPIED,
    external: ['#threads'],
    removeNodeProtocol: false,
    plugins: [keepClassNames],
    esbuildPlugins: [keepModules(format === 'cjs' ? '.cjs' : '.js')],
  };
}

function writeNotices(): void {
  const notices = [...COPIED, ...IN_WORKER].map(
    (name) =>
      `${name}\n${'='.repeat(name.length)}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim()}\n`,
  );
  const intro = 'This package contains code from the following packages.\n';
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', [intro, ...notices].join('\n\n'));
}

function writeExtras(): Promise<void> {
  writeNotices();
  // Bundlers copy a worker's file as it is, so it has to hold everything that it imports.
  writeFileSync('dist/parallel/browser-worker.js', WORKER_SOURCE);
  return Promise.resolve();
}

const types: Options = {
  entry: {
    index: 'src/index.ts',
    ...Object.fromEntries(SUBPATHS.map((name) => [name, `src/${name}/index.ts`])),
  },
  outDir: 'dist/types',
  format: ['esm', 'cjs'],
  // `npm run typecheck` checks the source. Doing that here too would double the time of a build.
  dts: { only: true, compilerOptions: { noCheck: true, ignoreDeprecations: '6.0' } },
};

export default defineConfig(({ env }) => {
  const code = [{ ...modules('esm'), onSuccess: writeExtras }, modules('cjs')];
  if (env?.TYPES === 'no') return code;
  rmSync('dist', { recursive: true, force: true });
  return [...code, types];
});
