import type { ErrorCode } from '../core/errors.js';

/**
 * What a worker answers. A task's own error comes back as data, so a rejection means a dead worker.
 */
export type Reply = { value: unknown } | { error: { code: ErrorCode; message: string } };
