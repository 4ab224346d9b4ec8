import type * as Cluster from '../bullmq/index.js';
import { OrthoframeError } from '../core/errors.js';

/** Loaded only for `--redis`, as its packages are optional. */
export async function loadCluster(): Promise<typeof Cluster> {
  try {
    return await import('../bullmq/index.js');
  } catch (cause) {
    if (!/MODULE_NOT_FOUND/.test(String((cause as NodeJS.ErrnoException).code))) throw cause;
    throw new OrthoframeError(
      'WORKER_FAILED',
      '--redis needs two more packages: npm install bullmq ioredis',
      { cause },
    );
  }
}
