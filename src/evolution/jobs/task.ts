// Jobs as plain data, on their way to a worker and back.

import type { Domain } from '../../constraints/domain.js';
import { FREE } from '../../constraints/free.js';
import { isList } from '../../core/complex.js';
import { type Description, nameOf } from '../../core/description.js';
import { OrthoframeError } from '../../core/errors.js';
import { SHARES_MEMORY } from '../../core/hidden.js';
import { type FrameData, fromFrameData, toFrameData } from '../../core/packed.js';
import type { Space } from '../../core/shape.js';
import type { Steps } from '../../core/steps.js';
import { fingerprintOf } from '../../energy/probe.js';
import type { Trail } from '../leads.js';
import { toPartData } from '../parts.js';
import type { Executor } from './executor.js';
import type { JobContext, JobResult, SeededJob } from './job.js';
import type { StoppableTask } from './sent-task.js';

export interface JobTask
  extends
    StoppableTask,
    Pick<SeededJob, 'source' | 'cutoff' | 'rival' | 'seed' | 'timeShare' | 'traced'> {
  kind: 'job';
  space: Space;
  geometry: Description;
  fixed?: FrameData;
  constraint?: Description;
  energy: Description;
  /** The user's modules that the descriptions refer to, and what they gave in the caller. */
  modules: string[];
  fingerprint?: number[];
  parents: FrameData[];
  lead?: Trail<FrameData>;
  crossover?: Description;
  mutation?: Description;
  optimizer?: Description;
  /** In the milliseconds of `Date.now()`, because a task may wait in a queue. */
  endsAt: number;
}

export type JobReply = Omit<JobResult, 'frame' | 'trail'> & {
  frame: FrameData;
  trail?: Trail<FrameData>;
  warning?: string;
};

const MENDS = {
  energy:
    'Write it as a formula with no map, or put it in a module and load that with importEnergy(url) from orthoframe/parallel',
  constraint:
    'Put it in a module and load that with importConstraint(url) from orthoframe/parallel',
  optimiser: 'Use a built-in optimiser',
  strategy: 'Use a built-in strategy',
};

const fingerprints = /* @__PURE__ */ new WeakMap<Domain, number[]>();

export function* toTask(
  job: SeededJob,
  { domain, energy }: JobContext,
  executor: Executor,
): Steps<JobTask> {
  const { dimension, size, field, geometry, fixed, constraint } = domain;
  const { source, cutoff, rival, lead, seed, timeShare, traced } = job;
  const form = executor[SHARES_MEMORY] ? 'shared' : 'json';
  const modules: string[] = [];
  function* portable(
    part: object | undefined,
    role: keyof typeof MENDS,
  ): Steps<Description | undefined> {
    const data = part && (yield* toPartData(part, domain, form, domain));
    if (part && !data) {
      const problem = `The ${role} ${nameOf(part)} is code in this thread, which a worker cannot be sent.`;
      throw new OrthoframeError(
        'NOT_PORTABLE',
        `${problem} ${MENDS[role]}, or run without an executor.`,
      );
    }
    modules.push(...(data?.modules ?? []));
    return data?.description;
  }
  const parts = {
    constraint: yield* portable(constraint === FREE ? undefined : constraint, 'constraint'),
    energy: (yield* portable(energy, 'energy'))!,
    crossover: yield* portable(job.crossover, 'strategy'),
    mutation: yield* portable(job.mutation, 'strategy'),
    optimizer: yield* portable(job.optimizer, 'optimiser'),
  };
  if (modules.length > 0 && !fingerprints.has(domain)) {
    fingerprints.set(domain, yield* fingerprintOf(energy, domain));
  }
  const budget = yield;
  return {
    kind: 'job',
    source,
    cutoff,
    rival,
    lead: lead && withFrame(lead, toFrameData),
    seed,
    timeShare,
    traced,
    ...parts,
    space: { dimension, size, field },
    geometry: { type: geometry.name, options: { rank: geometry.rank } },
    fixed: fixed && toFrameData(fixed),
    parents: job.parents.map(toFrameData),
    modules,
    fingerprint: fingerprints.get(domain),
    endsAt: Date.now() + budget.remainingMs,
  };
}

export function isReply(value: unknown): value is JobReply {
  return isList((value as Partial<JobReply> | undefined)?.frame?.data);
}

export function fromReply(reply: JobReply): JobResult {
  return {
    ...withFrame(reply, fromFrameData),
    trail: reply.trail && withFrame(reply.trail, fromFrameData),
  };
}

export function toReply(result: JobResult): JobReply {
  return {
    ...withFrame(result, toFrameData),
    trail: result.trail && withFrame(result.trail, toFrameData),
  };
}

export function withFrame<From, To, Holder extends { frame: From }>(
  holder: Holder & { frame: From },
  convert: (frame: From) => To,
): Omit<Holder, 'frame'> & { frame: To } {
  return { ...holder, frame: convert(holder.frame) };
}
