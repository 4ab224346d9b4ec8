// A long command runs on a thread of its own. The main thread, which alone gets signals, is then
// free to act on them however long one evaluation takes.
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { threadLimits } from '../parallel/node-limits.js';
import { display, wipeProgress } from './screen.js';

/** npm and npx pass a signal on, so one key press can arrive twice. */
const ECHO_MS = 500;

export interface Handover {
  argv: string[];
  /** Set once the command has work that is worth saving. */
  listening: Int32Array;
}

/** The first Ctrl-C, or a scheduler's SIGTERM, ends the run gracefully. A second ends the process. */
export function supervise(script: URL, argv: string[]): void {
  const handover: Handover = {
    argv,
    listening: new Int32Array(new SharedArrayBuffer(4)),
  };
  const worker = new Worker(script, { workerData: handover, resourceLimits: threadLimits() });
  let interruptedAt = 0;
  const interrupt = (): void => {
    if (!Atomics.load(handover.listening, 0)) {
      complain('interrupted with no search running, so nothing more is saved');
      process.exit(1);
    }
    if (interruptedAt && Date.now() - interruptedAt > ECHO_MS) process.exit(1);
    interruptedAt ||= Date.now();
    worker.postMessage('interrupt');
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  // Once a pipe closes, what a user's module prints must still drain, or the thread cannot end.
  process.stdout.on('error', () => worker.stdout.resume());
  process.on('exit', wipeProgress);
  worker.on('message', display);
  worker.on('error', ({ message }) => complain(message));
  worker.on('exit', (code) => (process.exitCode ||= code));
}

function complain(message: string): void {
  display({ stream: 'stderr', content: `orthoframe: ${message}\n` });
}

export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  if (parentPort) {
    parentPort.on('message', () => controller.abort()).unref();
    Atomics.store((workerData as Handover).listening, 0, 1);
  }
  return controller.signal;
}
