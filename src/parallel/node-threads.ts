import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { threadLimits } from './node-limits.js';
import type { Message, Thread, ThreadEvents } from './thread.js';
import { WORKER_SOURCE } from './worker.generated.js';

/**
 * Gives the worker a browser's messaging. tsx does not follow into workers, so it is started again
 * there when a module needs it. This is text, because a bundler would lose a file.
 */
const PRELUDE = `
const { parentPort, workerData } = require('node:worker_threads');
let typed;
async function useTsx(places) {
  for (const place of places) {
    try {
      const load = require('node:module').createRequire(place);
      const api = require('node:url').pathToFileURL(load.resolve('tsx/esm/api').replace(/cjs$/, 'mjs'));
      load('tsx/cjs/api').register();
      return (await import(api)).register();
    } catch {}
  }
}
globalThis.postMessage = (message) => parentPort.postMessage(message);
Promise.resolve(workerData.url && import(workerData.url)).then(() =>
  parentPort.on('message', async (data) => {
    const modules = data.modules?.filter((url) => /\\.[cm]?tsx?$/.test(url)) ?? [];
    if (modules.length > 0) await (typed ??= useTsx([...workerData.tsx, ...modules]));
    globalThis.onmessage({ data });
  }),
);
`;

export { threadsThatFit } from './node-limits.js';

export const cores = (): number => availableParallelism();

export function startThread(events: ThreadEvents, workerUrl?: URL | string): Thread {
  const workerData = {
    url: workerUrl && String(workerUrl),
    tsx: process.execArgv.filter((flag) => /[\\/]tsx[\\/]/.test(flag)),
  };
  // A worker inherits Node's flags, and this one would change what its text means.
  const evaluated = process.execArgv.some((flag) => flag.startsWith('--input-type'));
  const worker = new Worker(PRELUDE + (workerUrl ? '' : WORKER_SOURCE), {
    eval: true,
    workerData,
    resourceLimits: threadLimits(),
    ...(evaluated && { execArgv: [] }),
  });
  let ending = false;
  worker.on('message', (message: Message) => {
    // A worker that is ending must hold the process, or that would exit while its end is awaited.
    if (ending) return;
    // An idle worker must not hold the process, whose timer for ending it a test runner may drop.
    if (!('update' in message)) worker.unref();
    events.onMessage(message);
  });
  worker.on('error', (error) => events.onDeath(error));
  worker.on('exit', (code) => events.onDeath(`it exited with code ${code}.`));
  return {
    send(task) {
      worker.postMessage(task);
      worker.ref();
    },
    end() {
      ending = true;
      return worker.terminate();
    },
  };
}
