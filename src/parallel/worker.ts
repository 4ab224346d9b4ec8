// The entry point of a worker, in Node and in browsers.
import workerpool from 'workerpool';
import { type Description, MODULE } from '../core/description.js';
import { messageOf, OrthoframeError } from '../core/errors.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import { type JobTask, performJobTask } from '../evolution/job-task.js';
import { restoreBuiltIn } from '../evolution/registry.js';
import { AlternatingProjectionOptimizer } from '../local/alternating-projection-optimizer.js';
import { ConjugateGradientOptimizer } from '../local/conjugate-gradient-optimizer.js';
import { NelderMeadOptimizer } from '../local/nelder-mead-optimizer.js';
import { type PackingTask, performPackingTask } from '../problems/packing-task.js';
import { importEnergy } from './import-energy.js';
import type { Reply } from './reply.js';

function restore(description: Description): object {
  const more = { AlternatingProjectionOptimizer, ConjugateGradientOptimizer, NelderMeadOptimizer };
  const component = restoreBuiltIn(description, more);
  if (component) return component;
  throw new OrthoframeError(
    'NOT_PORTABLE',
    `This worker does not know ${description.type}. Use the worker of the same release.`,
  );
}

async function perform(task: JobTask | PackingTask): Promise<unknown> {
  if (task.kind === 'packing') return performPackingTask(task);
  const { type, options } = task.energy;
  const energy =
    type === MODULE ? await importEnergy((options as { url: string }).url) : restore(task.energy);
  return performJobTask(task, energy as EnergyFunction, restore);
}

workerpool.worker({
  run: (task: JobTask | PackingTask): Promise<Reply> =>
    perform(task).then(
      (value) => ({ value }),
      (error: Partial<OrthoframeError> | undefined) => ({
        error: {
          code: (error?.name === 'OrthoframeError' && error.code) || 'WORKER_FAILED',
          message: messageOf(error),
        },
      }),
    ),
});
