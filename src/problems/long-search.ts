// What findPacking and solveThomson share: a budget, progress, checkpoints and a last polish.
import { checkCallback, checkCountLimit, checkNumber } from '../core/checks.js';
import type { Space } from '../core/shape.js';
import { Deadline, runStepsAsync } from '../core/steps.js';
import { malformed, mismatch, openVersioned } from '../core/versioned.js';
import type { Checkpoint } from '../evolution/checkpoint.js';
import { GeneticAlgorithm } from '../evolution/genetic-algorithm.js';
import type {
  AsyncOptions,
  GeneticAlgorithmOptions,
  GeneticAlgorithmResult,
  Progress,
} from '../evolution/options.js';

const DEFAULT_TIME_LIMIT_MS = 10_000;

/** A packing or Thomson search between two generations, as plain JSON data. */
export interface SearchCheckpoint {
  readonly format: 'orthoframe/search-checkpoint';
  readonly version: 1;
  readonly problem: 'packing' | 'thomson';
  /** What each starting frame was. */
  readonly starts: readonly string[];
  readonly search: Checkpoint;
}

/** The budget and controls of {@link findPacking} and {@link solveThomson}. */
export interface LongSearchOptions extends AsyncOptions {
  /** With no seed, one is drawn and reported. */
  seed?: number;
  /** Default 10,000, unless `maxGenerations` is given. */
  timeLimitMs?: number;
  /** A budget that, unlike time, gives the same bits for the same seed. */
  maxGenerations?: number;
  /** Continue from this checkpoint, or its JSON text. */
  resume?: SearchCheckpoint | string;
  /** Receives a checkpoint at the start, every `checkpointIntervalMs`, and at the end. */
  onCheckpoint?: (checkpoint: SearchCheckpoint) => void;
  /** Default 5,000. */
  checkpointIntervalMs?: number;
}

export const LONG_SEARCH_KEYS = [
  'seed',
  'timeLimitMs',
  'maxGenerations',
  'signal',
  'executor',
  'resume',
  'onCheckpoint',
  'checkpointIntervalMs',
] as const;

export type Budget = Required<Pick<LongSearchOptions, 'timeLimitMs' | 'maxGenerations'>>;

export function budgetOf({ timeLimitMs, maxGenerations }: Partial<Budget>): Budget {
  const fallback = maxGenerations === undefined ? DEFAULT_TIME_LIMIT_MS : Infinity;
  return {
    timeLimitMs: checkNumber('timeLimitMs', timeLimitMs ?? fallback, 0),
    maxGenerations: checkCountLimit('maxGenerations', maxGenerations ?? Infinity),
  };
}

export interface Setup {
  options: GeneticAlgorithmOptions;
  /** Labels for `options.initialFrames`. */
  starts: string[];
}

export interface Problem {
  name: SearchCheckpoint['problem'];
  space: Space;
  prepare(searchDeadline: Deadline): Setup | Promise<Setup>;
  /** Returning `true` stops the search at the end of the generation. */
  report(progress: Progress, elapsedMs: number): unknown;
}

export async function runLongSearch(
  problem: Problem,
  options: LongSearchOptions,
): Promise<GeneticAlgorithmResult> {
  const { signal, executor, onCheckpoint } = options;
  const { maxGenerations, timeLimitMs } = budgetOf(options);
  const interval = checkNumber('checkpointIntervalMs', options.checkpointIntervalMs ?? 5000, 0);
  checkCallback('onCheckpoint', onCheckpoint);
  const began = performance.now();
  const deadline = new Deadline(timeLimitMs, signal);
  // The last frames found still need their polish.
  const searchDeadline = new Deadline(Math.max(0.97 * timeLimitMs, timeLimitMs - 300), signal);

  let lastSaved = began;
  let stopAsked = false;
  const save = (): void => {
    lastSaved = performance.now();
    const format = 'orthoframe/search-checkpoint';
    onCheckpoint?.({
      format,
      version: 1,
      problem: problem.name,
      starts,
      search: search.checkpoint(),
    });
  };
  const report = (progress: Progress): boolean =>
    (stopAsked = problem.report(progress, performance.now() - began) === true || stopAsked);
  const controls = {
    maxGenerations,
    stallGenerations: Infinity,
    onImprovement: report,
    onGeneration(progress: Progress): boolean {
      if (performance.now() - lastSaved >= interval) save();
      return report(progress);
    },
  };

  const saved =
    options.resume === undefined
      ? undefined
      : matchingCheckpoint(options.resume, problem, options.seed);
  const setup = saved ?? (await problem.prepare(searchDeadline));
  const { starts } = setup;
  const search =
    'search' in setup
      ? GeneticAlgorithm.resume(setup.search, controls)
      : new GeneticAlgorithm({ ...setup.options, seed: options.seed, ...controls });

  save();
  const found = await runStepsAsync(search.steps(searchDeadline, executor), searchDeadline);
  save();
  const result = { ...found, ...(await runStepsAsync(search.polishedLeader(deadline), deadline)) };
  if (result.energy < found.energy) {
    report({ frame: result.frame, energy: result.energy, generation: result.generations });
  }
  const [kind, index] = result.source.split(':');
  return kind === 'initial' ? { ...result, source: starts[Number(index)] ?? 'start' } : result;
}

export function openSearchCheckpoint(checkpoint: unknown): SearchCheckpoint {
  const saved = openVersioned(
    checkpoint,
    'orthoframe/search-checkpoint',
    1,
  ) as unknown as SearchCheckpoint;
  const search = openVersioned(saved.search, 'orthoframe/checkpoint', 1) as unknown as Checkpoint;
  if (!Array.isArray(saved.starts)) {
    throw malformed('The checkpoint is damaged: it has no list of starts.');
  }
  return { ...saved, search, starts: saved.starts.map(String) };
}

function matchingCheckpoint(
  checkpoint: unknown,
  { name, space }: Problem,
  seed: number | undefined,
): SearchCheckpoint {
  const saved = openSearchCheckpoint(checkpoint);
  const label = (problem: string, { dimension, size, field }: Space): string =>
    `${field} ${dimension}×${size} ${problem}`;
  const [found, wanted] = [label(saved.problem, saved.search), label(name, space)];
  if (found !== wanted) {
    throw mismatch(`The checkpoint is of a ${found} search, not a ${wanted} one.`);
  }
  if (seed !== undefined && seed !== saved.search.seed) {
    throw mismatch(
      `The checkpoint has seed ${saved.search.seed}, but ${seed} was passed. Leave the seed out.`,
    );
  }
  return saved;
}
