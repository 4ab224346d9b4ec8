import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';

/** The length of a call's result, or the error, in a process with a heap of this many MB. */
function withHeap(megabytes, call) {
  const code = `import * as o from 'orthoframe';
    const random = (dimension, size) => o.Frame.random({ dimension, size, seed: 1 });
    try { console.log(${call}.length); } catch (error) { console.log(error.code, error.message); }`;
  const args = [`--max-old-space-size=${megabytes}`, '--input-type=module', '-e', code];
  return spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' }).stdout.trim();
}

test.each([
  [512, 'o.densityMatrices(random(64, 4096))'],
  [512, 'o.povmElements(random(64, 4096))'],
  [512, 'o.preparationUnitary(random(4096, 1), 0)'],
  [64, 'o.canonicalTightFrame(random(4, 300000))'],
  [64, 'random(4, 300000).toVectors()'],
  [64, 'random(4, 300000).toArrays()'],
])('with %i MB, %s is refused by name', (megabytes, call) => {
  expect(withHeap(megabytes, call)).toMatch(/^LIMIT_EXCEEDED .*--max-old-space-size/);
});

test('what fits the heap is not refused', () => {
  expect(withHeap(128, 'o.densityMatrices(random(32, 1024))')).toBe('1024');
});
