// What every long command needs: workers, Ctrl-C, and a checkpoint file.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { isRecord } from '../core/checks.js';
import { messageOf, OrthoframeError } from '../core/errors.js';
import { malformed, parseJson } from '../core/versioned.js';
import type { AsyncOptions, StopReason } from '../evolution/options.js';
import { decodeText } from '../io/text/decode.js';
import { createWorkerPool } from '../parallel/worker-pool.js';
import { type CommonFlags, flags, positiveNumber, UsageError } from './arguments.js';
import { checkWritable, readBytes, writeAtomically } from './files.js';
import { type OutputFlags, withOutput } from './frame-files.js';
import { type Line, warn } from './terminal.js';

export interface SearchFlags extends CommonFlags, OutputFlags {
  start?: string;
  checkpoint?: string;
  checkpointEvery: number;
  resume?: boolean;
}

export function withSearch(command: Command): Command {
  return withOutput(command)
    .addOption(flags.seed())
    .addOption(flags.time())
    .addOption(flags.generations())
    .addOption(flags.workers())
    .addOption(new Option('--start <file>', 'a frame to start from').conflicts('resume'))
    .option('--checkpoint <file>', 'save the search here as it goes, and on Ctrl-C')
    .option('--checkpoint-every <seconds>', 'time between saves', positiveNumber, 5)
    .option('--resume', 'continue from the checkpoint')
    .addOption(flags.json());
}

/**
 * The first Ctrl-C, or a scheduler's SIGTERM, ends the run gracefully. A second ends the process.
 */
export async function interruptibly<T>(
  workers: number | undefined,
  run: (options: AsyncOptions & { signal: AbortSignal }) => Promise<T>,
): Promise<T> {
  const count = workers ?? availableParallelism();
  const executor = count > 1 ? createWorkerPool({ workers: count }) : undefined;
  const controller = new AbortController();
  let interruptedAt = 0;
  const interrupt = (): void => {
    // npm and npx pass a signal on, so one key press can arrive twice.
    if (controller.signal.aborted && Date.now() - interruptedAt > 500) process.exit(1);
    interruptedAt ||= Date.now();
    controller.abort();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    return await run({ signal: controller.signal, executor });
  } finally {
    await executor?.close();
  }
}

export interface CheckpointFile {
  /** What `--resume` read. */
  saved?: Record<string, unknown>;
  save?: (checkpoint: object) => void;
}

export function openCheckpointFile({ checkpoint: path, resume, out }: SearchFlags): CheckpointFile {
  if (path === undefined) {
    if (resume) throw new UsageError('--resume needs --checkpoint <file>');
    return {};
  }
  if (out !== undefined && resolve(out) === resolve(path)) {
    throw new UsageError('--out and --checkpoint name the same file');
  }
  checkWritable(path);
  if (!resume && existsSync(path)) {
    throw new OrthoframeError(
      'IO_FAILED',
      `${path} exists. Add --resume to continue it, or remove it to start afresh.`,
    );
  }
  const save = (checkpoint: object): void => {
    try {
      writeAtomically(path, JSON.stringify(checkpoint));
    } catch (error) {
      // A full disk must not cost the search that is still in memory.
      warn(messageOf(error));
      process.exitCode = 1;
    }
  };
  if (!resume) return { save };
  const saved = parseJson(decodeText(readBytes(path)));
  if (!isRecord(saved)) throw malformed(`${path} is not a checkpoint.`);
  return { save, saved };
}

export function runLines(result: {
  generations: number;
  seed: number;
  stopReason: StopReason;
}): Line[] {
  return [
    ['generations', `${result.generations} (stopped: ${result.stopReason})`],
    ['seed', result.seed],
  ];
}
