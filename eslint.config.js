import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import noIdleSteps from './lint/no-idle-steps.js';
import noImportCircles from './lint/no-import-circles.js';

/** A folder of src imports only from the rows above its own. */
const LAYERS = [
  ['core'],
  ['bounds', 'linalg', 'kernel'],
  ['geometry'],
  ['constraints'],
  ['energy', 'constructions'],
  ['plan', 'formula'],
  ['local'],
  ['metrics'],
  ['evolution'],
  ['problems'],
  ['sweep', 'quantum'],
  ['io', 'plot', 'parallel'],
  ['bullmq'],
  ['cli'],
];
const NODE_ONLY = ['bullmq', 'cli'];

/** Each engine rounds these in its own way, and so it does `**`. */
const INEXACT_MATH = [
  ...['exp', 'expm1', 'log', 'log1p', 'log2', 'log10', 'pow', 'cbrt', 'hypot', 'atan2'],
  ...['sin', 'cos', 'tan'].flatMap((name) => [name, `a${name}`, `${name}h`, `a${name}h`]),
];
const SAME_BITS = 'Engines round this differently. Use core/elementary.ts.';

const layering = LAYERS.flatMap((row, index) =>
  row.map((folder) => {
    const barred = LAYERS.slice(index)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [
      {
        regex: `^(\\.\\./)+(${[...barred, 'index\\.js'].join('|')})(/|$)`,
        message: `${folder} may import only from the layers above it.`,
      },
      { regex: '/plan/size\\.js$', message: 'Only a plan asks how big a problem is.' },
      ...(NODE_ONLY.includes(folder)
        ? []
        : [{ regex: '^node:', message: 'This folder also runs in browsers.' }]),
    ];
    return {
      files: [`src/${folder}/**/*.ts`],
      rules: { 'no-restricted-imports': ['error', { patterns }] },
    };
  }),
);

export default defineConfig(
  { ignores: ['dist', 'docs/api', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      curly: ['error', 'multi-line'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { Buffer: 'readonly', URL: 'readonly', process: 'readonly' } },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/kernel/assembly/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    plugins: {
      own: { rules: { 'no-idle-steps': noIdleSteps, 'no-import-circles': noImportCircles } },
    },
    rules: {
      'own/no-idle-steps': 'error',
      'own/no-import-circles': 'error',
      // A generator may be a step of a longer one, and have no pause of its own.
      'require-yield': 'off',
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...INEXACT_MATH.map((property) => ({ object: 'Math', property, message: SAME_BITS })),
      ],
      'no-restricted-syntax': [
        'error',
        { selector: '[operator="**"], [operator="**="]', message: SAME_BITS },
      ],
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      // Methods are compared by identity, to find out whether a subclass has replaced them.
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  layering,
  // Browsers get another file for `#threads`.
  { files: ['src/parallel/node-*.ts'], rules: { 'no-restricted-imports': 'off' } },
);
