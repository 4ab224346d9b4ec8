// A whole packing search as JSON data, for a worker thread or another machine.
import { checkBoolean, checkChoice, checkInteger, checkOptions, isRecord } from '../core/checks.js';
import { invalid, messageOf, OrthoframeError } from '../core/errors.js';
import { checkFits, Frame, type FrameJson } from '../core/frame.js';
import type { Space } from '../core/shape.js';
import type { Task } from '../evolution/executor.js';
import { findPacking, type PackingResult } from './find-packing.js';

export interface PackingTask extends Task, Space {
  kind: 'packing';
  seed: number;
  constructions: boolean;
  /** Null for no limit, as JSON has no infinity. */
  timeLimitMs: number | null;
  maxGenerations: number | null;
}

export type Provenance = Pick<PackingResult, 'origin' | 'construction'>;

export interface PackingReply extends Provenance {
  frame: FrameJson;
}

/** A task may come from the network, so only its known fields reach the search. */
export function checkPackingTask(task: PackingTask): PackingTask {
  checkOptions('A task', task, [
    'kind',
    'dimension',
    'size',
    'field',
    'seed',
    'constructions',
    'timeLimitMs',
    'maxGenerations',
  ]);
  checkChoice("The task's kind", task.kind, ['packing']);
  checkInteger('seed', task.seed, 0);
  checkBoolean('constructions', task.constructions);
  if ((task.timeLimitMs ?? task.maxGenerations ?? null) === null) {
    throw invalid("The task's budget", 'a time or a count', null);
  }
  return task;
}

export async function performPackingTask(
  task: PackingTask,
  signal?: AbortSignal,
): Promise<PackingReply> {
  const { dimension, size, field, seed, constructions } = checkPackingTask(task);
  const budget = {
    timeLimitMs: task.timeLimitMs ?? Infinity,
    maxGenerations: task.maxGenerations ?? Infinity,
  };
  const { frame, origin, construction } = await findPacking({
    dimension,
    size,
    field,
    seed,
    constructions,
    signal,
    ...budget,
  });
  return { frame: frame.toJSON(), origin, construction };
}

export function checkProvenance({ origin, construction }: Record<string, unknown>): Provenance {
  const named = typeof construction === 'string' && /^[\w -]{1,60}$/.test(construction);
  if (!named && construction !== undefined) {
    throw invalid('construction', 'a short name', construction);
  }
  return {
    origin: checkChoice('origin', origin, ['search', 'construction', 'removal']),
    ...(named && { construction }),
  };
}

/** Takes only the frame and its provenance from a reply. Its coherence is never taken on trust. */
export function openPackingReply(reply: unknown, task: PackingTask): Provenance & { frame: Frame } {
  try {
    if (!isRecord(reply)) throw invalid('The result', 'an object', reply);
    const frame = Frame.fromJSON(reply.frame);
    checkFits('Its frame', frame, task);
    return { frame, ...checkProvenance(reply) };
  } catch (cause) {
    const message = `A worker sent an invalid result for ${task.dimension}×${task.size}: ${messageOf(cause)}`;
    throw new OrthoframeError('WORKER_FAILED', message, { cause });
  }
}
