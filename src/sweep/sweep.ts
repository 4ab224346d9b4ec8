import { Budget } from '../core/budget.js';
import {
  checkArray,
  checkCallback,
  checkMethod,
  checkOptions,
  checkSignal,
} from '../core/checks.js';
import { range } from '../core/lists.js';
import { mapInSteps, runStepsAsync, type Steps } from '../core/steps.js';
import type { Executor } from '../evolution/jobs/executor.js';
import { runUntil } from '../evolution/jobs/sent-task.js';
import { packingProblem } from '../problems/packing.js';
import { limitsOf } from '../problems/problem.js';
import { runSearch } from '../problems/runner.js';
import { createEntry, familyOf, mergeEntries, openEntry, type SweepEntry } from './entry.js';
import type { SweepOptions } from './options.js';
import { planSweep, resolveFamily, seedFor, shapeKey } from './plan.js';
import { domainOf, openShapeReply, searchShape, type ShapeResult, type ShapeTask } from './task.js';

/** The outcome of {@link sweep}. */
export interface SweepResult {
  /** The best packing of every shape, searched or known, by dimension and then size. */
  entries: SweepEntry[];
  seed: number;
  stopReason: 'completed' | 'aborted';
}

/**
 * Searches for a packing of every shape, and then passes packings down: where a larger one has the
 * lower coherence, vectors are removed from it. With an executor, shapes run side by side.
 *
 * @example
 * ```ts
 * import { sweep } from 'orthoframe';
 *
 * const { entries } = await sweep({ dimensions: [2, 3], sizes: [5, 6], maxGenerations: 1 });
 * console.log(entries.length); // 4
 * ```
 */
export async function sweep(options: SweepOptions): Promise<SweepResult> {
  checkOptions('sweep', options, [
    'dimensions',
    'sizes',
    'field',
    'geometry',
    'rank',
    'seed',
    'timeLimitMs',
    'maxGenerations',
    'constructions',
    'shard',
    'known',
    'onEntry',
    'onProgress',
    'onWarning',
    'signal',
    'executor',
  ]);
  const { executor, onEntry, onProgress } = options;
  const signal = checkSignal(options.signal);
  checkCallback('onEntry', onEntry);
  checkCallback('onProgress', onProgress);
  checkCallback('onWarning', options.onWarning);
  if (executor !== undefined) checkMethod('executor', executor, 'run');
  const family = resolveFamily(options);
  const known = (
    await inTurns(mapInSteps(checkArray('known', options.known ?? []), openEntry))
  ).filter((entry) => familyOf(entry) === familyOf(family));
  const { seed, searchName, tasks } = planSweep(options, family, known);

  const best = new Map<string, SweepEntry>();
  const keep = (entry: SweepEntry): SweepEntry => {
    const merged = mergeEntries(best.get(shapeKey(entry)), entry);
    best.set(shapeKey(entry), merged);
    return merged;
  };
  const offer = async (entry: SweepEntry): Promise<void> => {
    const merged = keep(entry);
    await onEntry?.(merged);
  };
  const sorted = (): SweepEntry[] =>
    [...best.values()].sort((a, b) => a.dimension - b.dimension || a.size - b.size);
  known.forEach(keep);

  const pending = tasks.filter((task) => {
    const entry = best.get(shapeKey(task));
    return !entry?.provedOptimal && !entry?.searches.includes(searchName);
  });
  const began = performance.now();
  const report = (done: number): void => {
    const elapsedMs = performance.now() - began;
    const left = pending.length - done;
    onProgress?.({
      completed: tasks.length - left,
      total: tasks.length,
      elapsedMs,
      remainingMs: done ? (elapsedMs * left) / done : undefined,
    });
  };
  let done = 0;
  report(done);
  await runAll(pending, options, async (task, result, whole) => {
    await offer(await inTurns(createEntry(result.frame, task, result, whole ? [searchName] : [])));
    if (whole) report(++done);
  });

  // A shard leaves the shapes of the others alone: they may be writing to the same folder.
  const own = options.shard && new Set(tasks.map(shapeKey));
  let donor: SweepEntry | undefined;
  for (const entry of sorted().reverse()) {
    if (signal?.aborted) break;
    if (donor?.dimension !== entry.dimension || entry.coherence <= donor.coherence + 1e-12) {
      donor = entry;
    } else if (!own || own.has(shapeKey(entry))) {
      await offer((donor = await passDown(donor, entry, seed, options)));
    }
  }
  return { entries: sorted(), seed, stopReason: signal?.aborted ? 'aborted' : 'completed' };
}

/** Removes vectors from the donor, and spends a generation on what is left, within a shape's budget. */
async function passDown(
  donor: SweepEntry,
  entry: SweepEntry,
  seed: number,
  options: SweepOptions,
): Promise<SweepEntry> {
  const { timeLimitMs, maxGenerations } = limitsOf(options);
  const problem = packingProblem(domainOf(entry), { initialFrame: donor.frame });
  const packing = await runSearch(problem, {
    signal: options.signal,
    seed: seedFor(seed, entry),
    constructions: false,
    timeLimitMs,
    maxGenerations: Math.min(1, maxGenerations),
  });
  const provenance = { origin: 'removal', construction: donor.construction } as const;
  return inTurns(createEntry(packing.frame, entry, provenance, []));
}

/** An entry is measured to the end even after an abort, or its frame would be lost. */
function inTurns<T>(steps: Steps<T>): Promise<T> {
  return runStepsAsync(steps, new Budget());
}

/** Keeps every worker busy. A failure ends the others, and is thrown once they have handed in. */
async function runAll(
  tasks: ShapeTask[],
  { executor, signal, onWarning }: SweepOptions,
  receive: (task: ShapeTask, result: ShapeResult, whole: boolean) => Promise<void>,
): Promise<void> {
  const queue = tasks.values();
  const running = new Set<AbortController>();
  let failure: { error: unknown } | undefined;
  const stopAll = (): void => running.forEach((controller) => controller.abort());
  const fail = (error: unknown): void => {
    failure ??= { error };
    stopAll();
  };
  const warnOfDeath = ({ dimension, size }: ShapeTask, cause: string): void => {
    try {
      onWarning!(`A worker died while it searched ${dimension}×${size}: ${cause}`);
    } catch (error) {
      fail(error);
    }
  };
  const searchOn = async (
    workers: Executor,
    task: ShapeTask,
    stop: AbortSignal,
  ): Promise<ShapeResult | undefined> => {
    const reply = await runUntil(
      workers,
      task,
      stop,
      onWarning && ((cause) => warnOfDeath(task, cause)),
    );
    return reply === undefined && stop.aborted ? undefined : openShapeReply(reply, task);
  };
  const work = async (): Promise<void> => {
    const controller = new AbortController();
    const stop = controller.signal;
    running.add(controller);
    try {
      for (const task of queue) {
        if (stop.aborted || signal?.aborted) return;
        const result = await (executor ? searchOn(executor, task, stop) : searchShape(task, stop));
        const whole = !stop.aborted;
        if (result) await receive(task, result, whole);
        if (whole) await executor?.release?.(task);
      }
    } catch (error) {
      fail(error);
    }
  };
  signal?.addEventListener('abort', stopAll);
  await Promise.all(range(Math.min(executor?.workers ?? 1, tasks.length)).map(work));
  signal?.removeEventListener('abort', stopAll);
  if (failure) throw failure.error;
}
