import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** Suites that are slow, or need reference data, a system package or the registry. Each has its own script. */
const SEPARATE = [
  'reference',
  'python',
  'cluster',
  'browser',
  'engines',
  'package',
  'docs',
  'release',
  'processes',
];
/** Node parses extra certificates at every start, and only the package's suite goes online. */
const OFFLINE = { NODE_EXTRA_CA_CERTS: '' };
const source = fileURLToPath(new URL('./src', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: '#threads', replacement: `${source}/parallel/node-threads.ts` },
      { find: /^orthoframe$/, replacement: `${source}/index.ts` },
      { find: /^orthoframe\/(\w+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 240_000,
    setupFiles: ['test/support/setup.ts'],
    server: { deps: { external: [/(?<!qasm-ts)\/dist\//], inline: ['qasm-ts'] } },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          env: OFFLINE,
          // Loading and warming the library anew for each file would take a third of the time.
          isolate: false,
          restoreMocks: true,
          include: ['test/**/*.test.ts'],
          exclude: SEPARATE.map((name) => `test/${name}/**`),
        },
      },
      ...SEPARATE.map((name) => ({
        extends: true as const,
        test: {
          name,
          include: [`test/${name}/*.test.ts`],
          testTimeout: 240_000,
          env: name === 'package' ? {} : OFFLINE,
        },
      })),
    ],
  },
});
