// Each case is a program of its own: the test runner would keep a process alive that Node lets go.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, run, scratch } from '../support/cli.js';

const workerFile = join(scratch(), 'answering.mjs');
writeFileSync(
  workerFile,
  `globalThis.onmessage = ({ data }) => {
    postMessage({ value: 1 });
    Atomics.store(data.answered, 0, 1);
    Atomics.notify(data.answered, 0);
  };`,
);

function outputOf(steps) {
  const script = `import { Worker } from 'node:worker_threads';
    import { createWorkerPool } from '${pathToFileURL(join(ROOT, 'dist/parallel/index.js'))}';
    const pool = createWorkerPool({ workers: 1, workerUrl: '${pathToFileURL(workerFile)}' });
    const [answered, stop] = [new Int32Array(new SharedArrayBuffer(4)), new AbortController()];
    const ask = () => pool.run({ kind: 'test', answered }, stop.signal).catch(() => {});
    await ask();
    ${steps};
    console.log('closed');`;
  return run(process.execPath, ['--input-type=module', '-e', script], { timeout: 30_000 });
}

const UNREAD_ANSWER =
  'Atomics.wait(answered, 0, 0); answered[0] = 0; ask(); Atomics.wait(answered, 0, 0)';

test.each([
  ['an answer is on its way', `${UNREAD_ANSWER}; await pool.close()`],
  [
    'a cancelled worker is still ending, and waits for it',
    `${UNREAD_ANSWER};
    let ended = false;
    const { terminate } = Worker.prototype;
    Worker.prototype.terminate = function () { return terminate.call(this).then(() => (ended = true)); };
    stop.abort();
    await pool.close();
    if (!ended) process.exit(1)`,
  ],
  [
    'a worker never ends',
    'Worker.prototype.terminate = () => new Promise(() => {}); await pool.close()',
  ],
  [
    'ending a worker fails',
    "Worker.prototype.terminate = () => Promise.reject(new Error('no')); await pool.close()",
  ],
])('close() settles when %s', (_, steps) => expect(outputOf(steps)).toBe('closed\n'));
