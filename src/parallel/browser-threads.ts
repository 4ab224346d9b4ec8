import type { Message, Thread, ThreadEvents } from './thread.js';

export const cores = (): number => navigator.hardwareConcurrency || 1;

export const threadsThatFit = (): number => Infinity;

/** Set once the worker's file has turned out to be missing, as after a bundler that does not copy it. */
let fallback: Promise<string> | undefined;

async function embeddedScript(): Promise<string> {
  const { WORKER_SOURCE } = await import('./worker.generated.js');
  return URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
}

export function startThread(events: ThreadEvents, workerUrl?: URL | string): Thread {
  const canFallBack = !workerUrl && !fallback;
  const die = (cause: unknown, unloaded: boolean): void => {
    if (unloaded && canFallBack) fallback ??= embeddedScript();
    events.onDeath(cause, unloaded && canFallBack);
  };
  const start = async (): Promise<Worker> => {
    // Bundlers look for this very expression, and copy the file. A strict content policy allows only that.
    const script = workerUrl ?? (await fallback) ?? new URL('./browser-worker.js', import.meta.url);
    const worker = new Worker(script, { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Message>): void => events.onMessage(data);
    worker.onerror = (event): void =>
      die(
        event.message ?? `${String(script)} did not load.`,
        !event.message || /^(Uncaught )?SyntaxError/.test(event.message),
      );
    return worker;
  };
  const started = start().catch((error: unknown) => die(error, true));
  return {
    send: (task) =>
      void started
        .then((worker) => worker?.postMessage(task))
        .catch((error: unknown) => events.onDeath(error)),
    end: () => started.then((worker) => worker?.terminate()),
  };
}
