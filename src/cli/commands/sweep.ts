import { type Command, InvalidArgumentError, Option } from 'commander';
import { OrthoframeError } from '../../core/errors.js';
import { familyOf } from '../../sweep/entry.js';
import type { SweepOptions, SweepProgress } from '../../sweep/options.js';
import { resolveFamily } from '../../sweep/plan.js';
import { sweep } from '../../sweep/sweep.js';
import {
  flags,
  numberList,
  required,
  toMilliseconds,
  UsageError,
  type CommonFlags,
} from '../arguments.js';
import { loadCluster } from '../cluster.js';
import { closeAtEnd } from '../ending.js';
import { interruptibly } from '../running.js';
import { createFolder, readEntries, readReference, saveEntry } from '../sweep-folder.js';
import { formatSummary, summaryRows, writeSummary } from '../sweep-report.js';
import { formatDuration, print, printWarning, showProgress, warn } from '../terminal.js';

interface SweepFlags extends Omit<CommonFlags, 'dimension' | 'size'> {
  dimension?: number[];
  size?: number[];
  out: string;
  rank?: number;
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
    .addOption(flags.geometry())
    .addOption(flags.rank())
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
  const { out, merge = [], redis } = options;
  if (out === '-') {
    throw new UsageError('a sweep needs a folder for --out; for standard output, add --json');
  }
  const onlyMerging = merge.length > 0 && !options.dimension && !options.size;
  const dimensions = onlyMerging ? [] : required(options.dimension, '-d, --dimension <list>');
  const sizes = onlyMerging ? [] : required(options.size, '-n, --size <list>');
  if (!onlyMerging && !options.rank && !dimensions.some((d) => sizes.some((n) => n > d))) {
    throw new UsageError('no size is above a dimension, so there is nothing to search');
  }
  if (options.queue !== undefined && redis === undefined) {
    throw new UsageError('--queue needs --redis');
  }
  const reference = options.compare === undefined ? undefined : readReference(options.compare);
  const merged = merge.flatMap(readEntries);
  if (merge.length > 0 && merged.length === 0) {
    throw new OrthoframeError(
      'IO_FAILED',
      `There is nothing to merge: no shape's file is in ${merge.join(' or ')}.`,
    );
  }
  // What is only merged says for itself what it is.
  const stated = (options.field ?? options.geometry ?? options.rank) !== undefined;
  const kinds = onlyMerging && !stated ? merged : [options];
  const [family, ...others] = new Map(
    kinds.map(resolveFamily).map((kind) => [familyOf(kind), kind]),
  ).values();
  if (onlyMerging && !merged.some((entry) => familyOf(entry) === familyOf(family))) {
    throw new UsageError(
      'the merged folders hold no packing of this field, geometry and rank; leave those flags out',
    );
  }
  if (reference && (family.geometry ?? family.rank)) throw new UsageError('--compare is for lines');
  createFolder(out);
  for (const entry of merged) saveEntry(out, entry);
  const known = readEntries(out);

  const queue =
    redis === undefined
      ? undefined
      : await (
          await loadCluster()
        ).createQueueExecutor({
          url: redis,
          queue: options.queue,
          onError: ({ message }) => warn(message),
        });
  if (queue) closeAtEnd(queue);
  const { entries, seed, stopReason } = await interruptibly(
    { workers: queue ? 1 : options.workers },
    ({ signal, executor }) =>
      sweep({
        dimensions,
        sizes,
        ...family,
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
        onWarning: printWarning,
      }),
  );

  const rows = summaryRows(entries, reference);
  print(
    options.json
      ? JSON.stringify({ ...family, seed, stopReason, entries: rows })
      : `${formatSummary(rows)}\nseed ${seed}`,
  );
  writeSummary(out, family, rows);
  for (const other of others) {
    const alike = known
      .filter((entry) => familyOf(entry) === familyOf(other))
      .sort((a, b) => a.dimension - b.dimension || a.size - b.size);
    writeSummary(out, other, summaryRows(alike, undefined));
    warn(`also merged ${alike.length} shapes of another kind; see summary${familyOf(other)}.csv.`);
  }
  if (stopReason === 'aborted') warn('stopped early; the same command resumes the sweep.');
}
