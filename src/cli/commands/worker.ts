import { once } from 'node:events';
import type { Command } from 'commander';
import { flags } from '../arguments.js';
import { loadCluster } from '../cluster.js';
import { closeAtEnd } from '../ending.js';
import { interruptibly } from '../running.js';
import { showProgress, warn } from '../terminal.js';

export function addWorker(program: Command): void {
  program
    .command('worker')
    .description('search the shapes that sweep --redis hands out, until Ctrl-C')
    .requiredOption('--redis <url>', 'the Redis server')
    .option('--queue <name>', 'the queue on that server; default: orthoframe')
    .addOption(flags.workers())
    .action(async (options: { redis: string; queue?: string; workers?: number }) => {
      const { startQueueWorker } = await loadCluster();
      await interruptibly(options, async ({ signal, executor }) => {
        let jobs = 0;
        const worker = await startQueueWorker({
          url: options.redis,
          queue: options.queue,
          executor,
          onJob: ({ dimension, size }) => showProgress(`job ${++jobs}: ${dimension}x${size}`, true),
          onError: ({ message }) => signal.aborted || warn(message),
        });
        closeAtEnd(worker);
        showProgress('waiting for jobs');
        if (!signal.aborted) await once(signal, 'abort');
      });
    });
}
