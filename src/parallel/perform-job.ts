// The worker's side of a job.

import { type Domain, resolveGeometry } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import { Budget } from '../core/budget.js';
import type { Description } from '../core/description.js';
import { OrthoframeError } from '../core/errors.js';
import { fromFrameData } from '../core/packed.js';
import { done, runSteps, type Steps } from '../core/steps.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import { fingerprintOf } from '../energy/probe.js';
import { relativeExcess } from '../energy/score.js';
import { type JobResult, performJob, type SeededJob } from '../evolution/jobs/job.js';
import { beginTask } from '../evolution/jobs/sent-task.js';
import { type JobReply, type JobTask, toReply, withFrame } from '../evolution/jobs/task.js';
import { FORMULA, MODULE, restorePart } from '../evolution/parts.js';
import type { CrossoverStrategy, MutationStrategy } from '../evolution/strategies/strategy.js';
import { repeatedFormula } from '../formula/formula-energy.js';
import type { GeometryName } from '../geometry/geometry.js';
import { subspacesOfRank } from '../geometry/subspaces.js';
import { kernelWarning } from '../kernel/backend.js';
import type { LocalOptimizer } from '../local/local-optimizer.js';
import { importDefault } from './import-module.js';

/** The fingerprints that this worker has found to be its own. */
const verified = new Set<string>();

/** The formulas of the last jobs, by their calls. Recording one anew may take longer than a job. */
const formulas = new Map<string, EnergyFunction>();
const MOST_FORMULAS = 8;

function formulaOf(calls: string): EnergyFunction {
  if (!formulas.has(calls)) {
    if (formulas.size === MOST_FORMULAS) formulas.clear();
    formulas.set(calls, repeatedFormula(calls));
  }
  return formulas.get(calls)!;
}

/** It answers `undefined` if the run ended before the task's turn came. */
export async function performJobTask(
  task: JobTask,
  update: (draft: JobReply) => void,
): Promise<JobReply | undefined> {
  const modules = new Map<string, object>();
  for (const url of task.modules) modules.set(url, await importDefault(url));
  const budget = new Budget({
    timeLimitMs: Math.max(0, task.endsAt - Date.now()),
    signal: beginTask(task),
  });
  if (budget.check()) return undefined;
  const usersPart = ({ type, options }: Description): object | undefined => {
    if (type === FORMULA) return formulaOf((options as { calls: string }).calls);
    return type === MODULE ? modules.get((options as { url: string }).url) : undefined;
  };
  const restore = <T>(description: Description): T => {
    const part = runSteps(restorePart(description, usersPart));
    if (part) return part as T;
    throw new OrthoframeError(
      'NOT_PORTABLE',
      `This worker does not know ${description.type}. Use the worker of the same release.`,
    );
  };
  const { type, options } = task.geometry;
  const domain: Domain = {
    ...task.space,
    geometry:
      type === 'subspaces'
        ? subspacesOfRank((options as { rank: number }).rank)
        : resolveGeometry(type as GeometryName),
    fixed: task.fixed && fromFrameData(task.fixed),
    constraint: task.constraint ? restore(task.constraint) : FREE,
  };
  const energy = restore<EnergyFunction>(task.energy);
  checkSameCode(task, energy, domain);
  const job: SeededJob = {
    ...task,
    parents: task.parents.map(fromFrameData),
    lead: task.lead && withFrame(task.lead, fromFrameData),
    crossover: task.crossover && restore<CrossoverStrategy>(task.crossover),
    mutation: task.mutation && restore<MutationStrategy>(task.mutation),
    optimizer: task.optimizer && restore<LocalOptimizer>(task.optimizer),
  };
  const onDraft = (draft: JobResult): Steps<void> => done(update(toReply(draft)));
  const result = runSteps(performJob(job, { domain, energy, onDraft }), budget);
  return result && { ...toReply(result), warning: kernelWarning() };
}

/** A module may have changed on disk since the caller loaded it, or depend on the caller's state. */
function checkSameCode(
  { modules, fingerprint }: JobTask,
  energy: EnergyFunction,
  domain: Domain,
): void {
  const key = JSON.stringify([modules, fingerprint]);
  if (!fingerprint || verified.has(key)) return;
  const own = runSteps(fingerprintOf(energy, domain));
  const differs = own.findIndex(
    (value, k) => Math.abs(relativeExcess({ energy: value }, { energy: fingerprint[k] })) > 1e-9,
  );
  if (differs >= 0) {
    throw new OrthoframeError(
      'INVALID_ENERGY',
      `A worker holds another version of ${modules.join(' or ')}: on the same frame it gives ${own[differs]}, and the caller ` +
        `${fingerprint[differs]}. Restart the program after editing the module, and let it depend on no state.`,
    );
  }
  verified.add(key);
}
