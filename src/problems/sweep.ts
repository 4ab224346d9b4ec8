import {
  checkArray,
  checkCallback,
  checkMethod,
  checkOptions,
  checkSignal,
} from '../core/checks.js';
import { range } from '../core/lists.js';
import { checkField, type FieldOptions } from '../core/shape.js';
import type { AsyncOptions } from '../evolution/options.js';
import { findPacking } from './find-packing.js';
import { openPackingReply, type PackingTask, performPackingTask } from './packing-task.js';
import { createEntry, mergeEntries, openEntry, type SweepEntry } from './sweep-entry.js';
import { planSweep, seedFor, shapeKey } from './sweep-plan.js';

/** How far a sweep has come. */
export interface SweepProgress {
  /** Shapes searched, those of an earlier run included. */
  completed: number;
  total: number;
  elapsedMs: number;
  /** An estimate, once the first search has ended. */
  remainingMs?: number;
}

/** Options of {@link sweep}. */
export interface SweepOptions extends FieldOptions, AsyncOptions {
  dimensions: readonly number[];
  /** Each is paired with every dimension below it. */
  sizes: readonly number[];
  /** With no seed, that of the `known` entries is used, or one is drawn and reported. */
  seed?: number;
  /** For each shape. Default 10,000, unless `maxGenerations` is given. */
  timeLimitMs?: number;
  /** For each shape. */
  maxGenerations?: number;
  /** As in {@link findPacking}. */
  constructions?: boolean;
  /** Search only every `count`-th shape, starting at `index`, which counts from 0. */
  shard?: { index: number; count: number };
  /**
   * Entries of earlier sweeps, or their JSON. None is replaced by a worse one, and a shape that has
   * had this seed and budget is not searched again.
   */
  known?: readonly (SweepEntry | object | string)[];
  /** Receives each entry that changed, for saving. It is awaited. */
  onEntry?: (entry: SweepEntry) => unknown;
  /** Called at the start, and after each shape. */
  onProgress?: (progress: SweepProgress) => void;
}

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
 */
export async function sweep(options: SweepOptions): Promise<SweepResult> {
  checkOptions('sweep', options, [
    'dimensions',
    'sizes',
    'field',
    'seed',
    'timeLimitMs',
    'maxGenerations',
    'constructions',
    'shard',
    'known',
    'onEntry',
    'onProgress',
    'signal',
    'executor',
  ]);
  const { executor, onEntry, onProgress } = options;
  const signal = checkSignal(options.signal);
  checkCallback('onEntry', onEntry);
  checkCallback('onProgress', onProgress);
  if (executor !== undefined) checkMethod('executor', executor, 'run');
  const field = checkField(options.field);
  const known = checkArray('known', options.known ?? [])
    .map(openEntry)
    .filter((entry) => entry.field === field);
  const { seed, searchName, tasks } = planSweep(options, field, known);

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
  await runAll(pending, options, async (task, reply, whole) => {
    const { frame, ...provenance } = openPackingReply(reply, task);
    await offer(createEntry(frame, field, provenance, whole ? [searchName] : []));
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
      await offer((donor = await passDown(donor, entry, seed, signal)));
    }
  }
  return { entries: sorted(), seed, stopReason: signal?.aborted ? 'aborted' : 'completed' };
}

/** Removes vectors from the donor, and spends one generation on what is left. */
async function passDown(
  donor: SweepEntry,
  entry: SweepEntry,
  seed: number,
  signal?: AbortSignal,
): Promise<SweepEntry> {
  const { dimension, size, field } = entry;
  const { frame } = await findPacking({
    dimension,
    size,
    field,
    signal,
    seed: seedFor(seed, entry),
    initialFrame: donor.frame,
    constructions: false,
    maxGenerations: 1,
  });
  return createEntry(frame, field, { origin: 'removal', construction: donor.construction }, []);
}

/** Keeps every worker busy. A failure ends the others, and is thrown once they have stopped. */
async function runAll(
  tasks: PackingTask[],
  { executor, signal }: AsyncOptions,
  receive: (task: PackingTask, reply: unknown, whole: boolean) => Promise<void>,
): Promise<void> {
  const queue = tasks.values();
  const running = new Set<AbortController>();
  let failure: { error: unknown } | undefined;
  const stopAll = (): void => running.forEach((controller) => controller.abort());
  const work = async (): Promise<void> => {
    const controller = new AbortController();
    const stop = controller.signal;
    running.add(controller);
    try {
      for (const task of queue) {
        if (stop.aborted || signal?.aborted) return;
        const reply = await (executor ? executor.run(task, stop) : performPackingTask(task, stop));
        await receive(task, reply, !stop.aborted);
      }
    } catch (error) {
      if (!stop.aborted) failure ??= { error };
      stopAll();
    }
  };
  signal?.addEventListener('abort', stopAll);
  await Promise.all(range(Math.min(executor?.workers ?? 1, tasks.length)).map(work));
  signal?.removeEventListener('abort', stopAll);
  if (failure) throw failure.error;
}
