import { type Command, InvalidArgumentError, Option } from 'commander';
import { sweep, type SweepOptions, type SweepProgress } from '../../problems/sweep.js';
import {
  type CommonFlags,
  flags,
  numberList,
  required,
  toMilliseconds,
  UsageError,
} from '../arguments.js';
import { loadCluster } from '../cluster.js';
import { interruptibly } from '../running.js';
import { createFolder, readEntries, readReference, saveEntry } from '../sweep-folder.js';
import { formatSummary, summaryRows, writeSummary } from '../sweep-report.js';
import { formatDuration, print, showProgress, warn } from '../terminal.js';

interface SweepFlags extends Omit<CommonFlags, 'dimension' | 'size'> {
  dimension?: number[];
  size?: number[];
  out: string;
  constructions: boolean;
  shard?: SweepOptions['shard'];
  compare?: string;
  merge?: string[];
  redis?: string;
  queue?: string;
}

function parseShard(text: string): SweepOptions['shard'] {
  const [number, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= count) return { index: number - 1, count };
  throw new InvalidArgumentError('Use i/k, with i from 1 to k.');
}

export function addSweep(program: Command): void {
  program
    .command('sweep')
    .description(
      'keep the best packing of many shapes in a folder; run it again to resume (budgets are per shape)',
    )
    .option('-d, --dimension <list>', 'such as 3..7', numberList)
    .option('-n, --size <list>', 'such as 5..49 or 8,12..16', numberList)
    .requiredOption('-o, --out <folder>', 'where the frames, the summary and the plot go')
    .addOption(flags.field())
    .addOption(flags.seed())
    .addOption(flags.time())
    .addOption(flags.generations())
    .addOption(flags.constructions())
    .addOption(flags.workers())
    .option('--compare <folder>', 'set the results beside Game of Sloanes files')
    .option('--shard <i/k>', 'search the i-th of k parts, counting from 1', parseShard)
    .option('--merge <folders...>', 'take in other sweeps; -d and -n may then be left out')
    .addOption(
      new Option('--redis <url>', 'hand the shapes to orthoframe workers').conflicts('workers'),
    )
    .option('--queue <name>', 'the queue on that server; default: orthoframe')
    .addOption(flags.json())
    .action(run);
}

function showSweepProgress({ completed, total, elapsedMs, remainingMs }: SweepProgress): void {
  const left = remainingMs === undefined ? '' : `, about ${formatDuration(remainingMs)} left`;
  showProgress(`${completed} of ${total} shapes in ${formatDuration(elapsedMs)}${left}`, true);
}

async function run(options: SweepFlags): Promise<void> {
  const { out, field = 'complex', merge = [], redis } = options;
  const onlyMerging = merge.length > 0 && !options.dimension && !options.size;
  const dimensions = onlyMerging ? [] : required(options.dimension, '-d, --dimension <list>');
  const sizes = onlyMerging ? [] : required(options.size, '-n, --size <list>');
  if (!onlyMerging && !dimensions.some((d) => sizes.some((n) => n > d))) {
    throw new UsageError('no size is above a dimension, so there is nothing to search');
  }
  if (options.queue !== undefined && redis === undefined) {
    throw new UsageError('--queue needs --redis');
  }
  const reference = options.compare === undefined ? undefined : readReference(options.compare);
  const merged = merge.flatMap(readEntries);
  createFolder(out);
  for (const entry of merged) saveEntry(out, entry);
  const known = readEntries(out);

  const queue =
    redis === undefined
      ? undefined
      : await (await loadCluster()).createQueueExecutor({ url: redis, queue: options.queue });
  const { entries, seed, stopReason } = await interruptibly(
    queue ? 1 : options.workers,
    ({ signal, executor }) =>
      sweep({
        dimensions,
        sizes,
        field,
        known,
        signal,
        executor: queue ?? executor,
        seed: options.seed,
        timeLimitMs: toMilliseconds(options.time),
        maxGenerations: options.generations,
        constructions: options.constructions,
        shard: options.shard,
        onEntry: (entry) => saveEntry(out, entry),
        onProgress: showSweepProgress,
      }),
  ).finally(() => queue?.close());

  const rows = summaryRows(entries, reference);
  print(
    options.json
      ? JSON.stringify({ field, seed, stopReason, entries: rows })
      : `${formatSummary(rows)}\nseed ${seed}`,
  );
  writeSummary(out, field, rows);
  if (stopReason === 'aborted') warn('stopped early; the same command resumes the sweep.');
}
