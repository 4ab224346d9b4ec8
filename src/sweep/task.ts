// A whole packing search as JSON data, for a worker thread or another machine.

import { type Domain, resolveDomain } from '../constraints/domain.js';
import { checkBoolean, checkChoice, checkInteger, checkOptions, isRecord } from '../core/checks.js';
import { invalid, messageOf, OrthoframeError } from '../core/errors.js';
import { checkFits } from '../core/fit.js';
import { Frame, type FrameJson } from '../core/frame.js';
import { type FrameData, packFrame, unpackFrame } from '../core/packed.js';
import type { Space } from '../core/shape.js';
import { runSteps } from '../core/steps.js';
import type { Task } from '../evolution/jobs/executor.js';
import { hasSharedMemory } from '../evolution/jobs/sent-task.js';
import { subspaceDomain } from '../problems/find-subspace-packing.js';
import { packingProblem } from '../problems/packing.js';
import type { Moment } from '../problems/problem.js';
import { checkProvenance, type Provenance } from '../problems/provenance.js';
import { runSearch } from '../problems/runner.js';

/** A long search sends its best frame this often, in case it cannot hand in at the end. */
const UPDATE_MS = 1000;
/** A longer frame is sent packed, as its plain JSON would stall the thread that receives it. */
const MOST_PLAIN_ENTRIES = 1e5;

/** What is packed. Lines have neither field, so that their tasks and entries read as they always did. */
export interface Kind {
  geometry?: 'points';
  /** Of subspaces, from 2. */
  rank?: number;
}

export interface ShapeTask extends Task, Space, Kind {
  kind: 'packing';
  seed: number;
  constructions: boolean;
  /** Null for no limit, as JSON has no infinity. */
  timeLimitMs: number | null;
  maxGenerations: number | null;
}

export interface ShapeReply extends Provenance {
  frame: FrameJson | FrameData<string>;
}

export type ShapeResult = Provenance & { frame: Frame };

export function domainOf(shape: Space & Kind): Domain {
  const { dimension, size, field, geometry, rank } = shape;
  return rank === undefined
    ? resolveDomain({ dimension, size, field, geometry })
    : subspaceDomain({ dimension, size, field, rank });
}

/** A task may come from the network, so only its known fields reach the search. */
export function checkShapeTask(task: ShapeTask): ShapeTask {
  checkOptions('A task', task, [
    'kind',
    'dimension',
    'size',
    'field',
    'geometry',
    'rank',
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

export function searchShape(
  task: ShapeTask,
  signal?: AbortSignal,
  onProgress?: (progress: Moment & { frame: Frame }) => void,
): Promise<ShapeResult> {
  const { seed, constructions } = checkShapeTask(task);
  return runSearch(packingProblem(domainOf(task)), {
    seed,
    constructions,
    signal,
    timeLimitMs: task.timeLimitMs ?? Infinity,
    maxGenerations: task.maxGenerations ?? Infinity,
    onProgress,
  });
}

/** The worker's side of a task. */
export async function performShapeTask(
  task: ShapeTask,
  signal?: AbortSignal,
  update?: (reply: ShapeReply) => void,
): Promise<ShapeReply> {
  let due = UPDATE_MS;
  const result = await searchShape(task, signal, ({ frame, elapsedMs }) => {
    if (elapsedMs < due || hasSharedMemory()) return;
    due = elapsedMs + UPDATE_MS;
    update?.(replyOf({ frame, origin: 'search' }));
  });
  return replyOf(result);
}

function replyOf({ frame, origin, construction }: ShapeResult): ShapeReply {
  const long = frame.dimension * frame.size > MOST_PLAIN_ENTRIES;
  return { frame: long ? runSteps(packFrame(frame)) : frame.toJSON(), origin, construction };
}

/** Takes only the frame and its provenance from a reply. Its coherence is never taken on trust. */
export function openShapeReply(reply: unknown, task: ShapeTask): ShapeResult {
  try {
    if (!isRecord(reply)) throw invalid('The result', 'an object', reply);
    const sent = reply.frame as ShapeReply['frame'];
    const packed = isRecord(sent) && typeof sent.data === 'string';
    const frame = packed ? runSteps(unpackFrame(sent as FrameData<string>)) : Frame.fromJSON(sent);
    checkFits('Its frame', frame, domainOf(task));
    return { frame, ...checkProvenance(reply) };
  } catch (cause) {
    const message = `A worker sent an invalid result for ${task.dimension}×${task.size}: ${messageOf(cause)}`;
    throw new OrthoframeError('WORKER_FAILED', message, { cause });
  }
}
