// The two commands that run a long search: pack and thomson.
import type { Command } from 'commander';
import type { Frame } from '../../core/frame.js';
import type { Space } from '../../core/shape.js';
import { findPacking } from '../../problems/find-packing.js';
import { type LongSearchOptions, openSearchCheckpoint } from '../../problems/long-search.js';
import { solveThomson } from '../../problems/solve-thomson.js';
import { flags, required, toMilliseconds } from '../arguments.js';
import { loadFrame, prepareOutput } from '../frame-files.js';
import {
  interruptibly,
  openCheckpointFile,
  runLines,
  type SearchFlags,
  withSearch,
} from '../running.js';
import { summarize } from '../summary.js';
import { formatDuration, printResult, showProgress } from '../terminal.js';

export function addPack(program: Command): void {
  const command = program
    .command('pack')
    .description('find n lines with the least coherence (10 s unless a budget is given)')
    .addOption(flags.dimension())
    .addOption(flags.size())
    .addOption(flags.field())
    .addOption(flags.constructions());
  withSearch(command).action(pack);
}

export function addThomson(program: Command): void {
  const command = program
    .command('thomson')
    .description('place n charges on the sphere (10 s unless a budget is given)')
    .addOption(flags.size());
  withSearch(command).action(thomson);
}

interface Prepared {
  search: LongSearchOptions & { initialFrame?: Frame };
  /** What the checkpoint or the starting frame says, for the flags that are left out. */
  known: Partial<Space>;
}

function prepare(options: SearchFlags): Prepared {
  const { saved, save } = openCheckpointFile(options);
  const resume = saved && openSearchCheckpoint(saved);
  const initialFrame =
    options.start === undefined
      ? undefined
      : loadFrame(options.start, { dimension: options.dimension });
  return {
    known: resume?.search ?? { dimension: initialFrame?.dimension, size: initialFrame?.size },
    search: {
      seed: options.seed,
      timeLimitMs: toMilliseconds(options.time),
      maxGenerations: options.generations,
      checkpointIntervalMs: toMilliseconds(options.checkpointEvery),
      onCheckpoint: save,
      resume,
      initialFrame,
    },
  };
}

async function pack(options: SearchFlags & { constructions: boolean }): Promise<void> {
  const write = prepareOutput(options);
  const { search, known } = prepare(options);
  const space = {
    dimension: required(options.dimension ?? known.dimension, '-d, --dimension <d>'),
    size: required(options.size ?? known.size, '-n, --size <n>'),
    field: options.field ?? known.field,
  };
  const result = await interruptibly(options.workers, (controls) =>
    findPacking({
      ...space,
      ...search,
      ...controls,
      constructions: options.constructions,
      onProgress: ({ generation, coherence, lowerBound, elapsedMs }) =>
        showProgress(
          `${formatDuration(elapsedMs)}  generation ${generation}  coherence ${coherence.toFixed(10)}  bound ${lowerBound.toFixed(8)}`,
        ),
    }),
  );
  const { fields, lines } = summarize(result.frame, space.field);
  printResult(options.json, { ...fields, ...result }, [
    ...lines,
    ['optimal', result.provedOptimal ? 'proved: the bound is met' : 'not proved'],
    ['origin', `${result.origin}${result.construction ? ` (${result.construction})` : ''}`],
    ...runLines(result),
  ]);
  write(result.frame);
}

async function thomson(options: SearchFlags): Promise<void> {
  const write = prepareOutput(options);
  const { search, known } = prepare(options);
  const size = required(options.size ?? known.size, '-n, --size <n>');
  const result = await interruptibly(options.workers, (controls) =>
    solveThomson({
      size,
      ...search,
      ...controls,
      onProgress: ({ generation, energy, elapsedMs }) =>
        showProgress(
          `${formatDuration(elapsedMs)}  generation ${generation}  energy ${energy.toFixed(9)}`,
        ),
    }),
  );
  printResult(options.json, { size, ...result }, [
    ['charges', size],
    ['energy', result.energy.toFixed(9)],
    ...runLines(result),
  ]);
  write(result.frame);
}
