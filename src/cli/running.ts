// What every long command needs: workers, Ctrl-C, and a checkpoint file.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { isRecord } from '../core/checks.js';
import { type ErrorCode, messageOf, OrthoframeError } from '../core/errors.js';
import type { Space } from '../core/shape.js';
import { malformed, parseJson } from '../core/versioned.js';
import type { AsyncOptions, StopReason } from '../evolution/options.js';
import { decodeText } from '../io/text/decode.js';
import { createWorkerPool } from '../parallel/worker-pool.js';
import type { LongSearchOptions } from '../problems/problem.js';
import { openSearchCheckpoint } from '../problems/search-checkpoint.js';
import {
  type CommonFlags,
  finiteNumber,
  flags,
  positiveNumber,
  toMilliseconds,
  UsageError,
} from './arguments.js';
import { closeAtEnd } from './ending.js';
import { checkWritable, naming, readBytes, writeAtomically } from './files.js';
import { type OutputFlags, withOutput } from './frame-files.js';
import { warnOfFewerWorkers } from './slowness.js';
import { interruptSignal } from './supervisor.js';
import { formatDuration, type Line, showProgress, warn } from './terminal.js';

/** The longest string that Node can hold, and so the largest checkpoint that any release has written. */
const MOST_CHECKPOINT_BYTES = (1 << 29) - 24;
const CHECKPOINT_FAULTS: ErrorCode[] = [
  'MALFORMED_INPUT',
  'UNSUPPORTED_VERSION',
  'CHECKPOINT_MISMATCH',
];

export interface SearchFlags extends CommonFlags, OutputFlags {
  start?: string;
  target?: number;
  checkpoint?: string;
  checkpointEvery: number;
  resume?: boolean;
}

export function withStart(command: Command): Command {
  return command.addOption(
    new Option('--start <file>', 'a frame to start from').conflicts('resume'),
  );
}

/** `measure` is what the command's `--target` is a value of. */
export function withSearch(command: Command, measure: string): Command {
  return withOutput(command)
    .addOption(flags.seed())
    .addOption(flags.time())
    .addOption(flags.generations())
    .option('--target <value>', `stop at this ${measure}`, finiteNumber)
    .addOption(flags.workers())
    .option('--checkpoint <file>', 'save the search here as it goes, and on Ctrl-C')
    .option('--checkpoint-every <seconds>', 'time between saves', positiveNumber, 5)
    .option('--resume', 'continue from the checkpoint')
    .addOption(flags.json());
}

/** Lends a pool and the signal of Ctrl-C. An error about a checkpoint gets the name of its file. */
export async function interruptibly<T>(
  { workers = availableParallelism(), checkpoint }: { workers?: number; checkpoint?: string },
  run: (options: AsyncOptions & { signal: AbortSignal }) => Promise<T>,
): Promise<T> {
  const pool = closeAtEnd(createWorkerPool({ workers }));
  warnOfFewerWorkers(pool.workers, workers);
  const executor = pool.workers > 1 ? pool : undefined;
  try {
    return await run({ signal: interruptSignal(), executor });
  } catch (error) {
    if (
      checkpoint === undefined ||
      !(error instanceof OrthoframeError) ||
      !CHECKPOINT_FAULTS.includes(error.code)
    ) {
      throw error;
    }
    throw new OrthoframeError(error.code, `${checkpoint}: ${error.message}`);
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
  if (path === '-') throw new UsageError('--checkpoint needs a file, not -');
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
  const bytes = readBytes(path, MOST_CHECKPOINT_BYTES);
  const saved = naming(path, () => parseJson(decodeText(bytes)));
  if (!isRecord(saved)) throw malformed(`${path} is not a checkpoint.`);
  return { save, saved };
}

/** The options of a long search, and the space of the checkpoint that it resumes. */
export function longSearchOf(options: SearchFlags): {
  search: LongSearchOptions;
  known: Partial<Space & { geometry: string; rank: number }>;
} {
  const { saved, save } = openCheckpointFile(options);
  const resume = saved && naming(options.checkpoint!, () => openSearchCheckpoint(saved));
  const {
    dimension,
    size,
    field,
    geometry,
    rank = 1,
  } = (resume?.search ?? {}) as Partial<Space & { geometry: string; rank: number }>;
  return {
    known: {
      dimension: dimension && dimension / rank,
      size,
      field,
      geometry,
      rank: rank > 1 ? rank : undefined,
    },
    search: {
      seed: options.seed,
      timeLimitMs: toMilliseconds(options.time),
      maxGenerations: options.generations,
      target: options.target,
      checkpointIntervalMs: toMilliseconds(options.checkpointEvery),
      onCheckpoint: save,
      resume,
    },
  };
}

export function showStanding(
  { generation, elapsedMs }: { generation: number; elapsedMs: number },
  figures: string,
): void {
  showProgress(`${formatDuration(elapsedMs)}  generation ${generation}  ${figures}`);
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
