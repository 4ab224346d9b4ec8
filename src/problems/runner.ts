// The one path from a problem to its result: plan, starts, engine, judge.

import type { Domain } from '../constraints/domain.js';
import { seemsTight } from '../constraints/tightness.js';
import { checkBoolean, checkCallback } from '../core/checks.js';
import type { Description } from '../core/description.js';
import { mapValues } from '../core/lists.js';
import { resolveSeed } from '../core/random.js';
import { orbitsOf } from '../core/recognize-orbits.js';
import { done, runStepsAsync, type Steps, unlessOverdue } from '../core/steps.js';
import { Engine, type Run } from '../evolution/engine.js';
import { plannedPart } from '../evolution/parts.js';
import { type EngineOptions, resolveSettings } from '../evolution/settings.js';
import { findStarts } from '../evolution/starts.js';
import { HARMONIC_SOURCE, type Member } from '../evolution/state.js';
import { budgetOf } from '../evolution/stopping.js';
import type { Move, MutationStrategy } from '../evolution/strategies/strategy.js';
import type { LocalOptimizer } from '../local/local-optimizer.js';
import { startsOnResuming } from '../plan/cyclic.js';
import { measuresAllPairs } from '../plan/orders.js';
import type { SearchPlan } from '../plan/plan.js';
import { optimumName } from '../plan/starts.js';
import { limitsOf, type LongSearchOptions, type Moment, type Problem } from './problem.js';
import type { Provenance } from './provenance.js';
import { reopen } from './reopen.js';
import { Reporter } from './reporter.js';
import { searchCheckpoint } from './search-checkpoint.js';
import { BuiltStarts } from './starts.js';

interface RunOptions<View> extends LongSearchOptions {
  constructions?: boolean;
  onProgress?: (progress: View & Moment) => unknown;
}

export function runSearch<View, Result>(
  problem: Problem<View, Result>,
  options: RunOptions<View>,
): Promise<Result> {
  return runStepsAsync(
    searchSteps(problem, options),
    budgetOf(limitsOf(options).timeLimitMs, options),
  );
}

export function* searchSteps<View, Result>(
  problem: Problem<View, Result>,
  options: RunOptions<View>,
): Steps<Result> {
  const { executor, onCheckpoint, checkpointIntervalMs } = options;
  checkCallback('onCheckpoint', onCheckpoint);
  const constructions = checkBoolean('constructions', options.constructions ?? true);
  const limits = limitsOf(options);
  const given = problem.initialFrame && (yield* problem.initialFrame);
  const opened =
    options.resume === undefined ? undefined : yield* reopen(options.resume, problem, options.seed);
  // Without constructions, a search that began anew could not build a kept start again.
  const unbegun = constructions || !opened?.unbegun?.kept ? opened?.unbegun : undefined;
  const saved = unbegun ? undefined : opened;
  const initialFrame = given ?? unbegun?.initialFrame;
  const seed = resolveSeed(opened ? opened.search.options.seed : options.seed);
  const goal = opened ?? problem;
  const { domain, energy } = goal;

  const judge = yield* problem.judge(goal);
  const budget = yield;
  const reporter = new Reporter(judge, options, budget);
  const initialSize = initialFrame?.size;
  const whole = problem.planner({
    domain,
    energy,
    limits,
    initialSize,
    traits: problem.traits && !saved ? yield* unlessOverdue(problem.traits(goal)) : undefined,
    initialIsCyclic:
      initialSize === domain.size && (yield* orbitsOf(initialFrame!))?.group.field === domain.field,
    constructions: saved
      ? holdsExact(saved.provenance) && !measuresAllPairs(domain)
      : constructions,
  });
  const plan = saved ? { ...whole, starts: startsOnResuming(whole.starts) } : whole;
  const built = new BuiltStarts({ domain, energy }, plan, {
    seed,
    initialFrame,
    kept: unbegun?.kept,
  });
  const starts = yield* findStarts(
    goal,
    built.frames((frame) => reporter.preview(frame, goal)),
  );
  const provenance = saved?.provenance ?? built.provenance;
  const unfinishedStarts = (): { given: boolean } | undefined =>
    !saved && built.unfinished ? { given: initialFrame !== undefined } : undefined;

  const settings = resolveSettings(domain, {
    ...(saved?.search.options ?? { ...engineOptions(plan, built), energy, seed }),
    // A plan that had no budget may have had no room for children either.
    ...(saved?.hadNoBudget &&
      problem.countedGenerations === undefined && {
        mutationCount: Math.max(1, saved.search.options.mutationCount ?? 0),
      }),
    ...limits,
    stallGenerations: problem.stallGenerations ?? Infinity,
    targetEnergy: judge.optimalEnergy && (yield* judge.optimalEnergy(false)),
    checkpointIntervalMs,
  });
  // Most searches that meet a bound meet a closed form. Only exact tight frames are worth the linear program at once.
  const mayBeSharp = ({ source, frame }: Member): boolean =>
    provenance[source]?.origin === 'construction' && seemsTight(frame, 1e-9);
  const engine: Engine = new Engine(settings, () => done({ ...starts, required: built.required }), {
    isTarget: (member) => reporter.isTarget(member, engine.generation > 0 || mayBeSharp(member)),
    onMember: (member) => built.notice(member),
    onImprovement: (member) => reporter.improved(member, engine.generation),
    onGeneration: (member) => reporter.report(member, engine.generation),
    onCheckpoint:
      onCheckpoint &&
      ((search) =>
        onCheckpoint(
          searchCheckpoint(problem, { provenance, unfinishedStarts: unfinishedStarts() }, search),
        )),
  });
  if (saved) yield* engine.restore(saved.search, initialFrame !== undefined);
  const run = yield* engine.run(executor);

  const origin = provenanceOf(run, provenance, domain);
  if (saved && !constructions && origin.construction) {
    run.record.warnings.push(
      'constructions: false has no effect on a checkpoint that already holds constructions.',
    );
  }
  const { population } = engine.snapshot.state;
  return yield* judge.result({ ...run, population, provenance: origin, initialFrame });
}

function holdsExact(provenance: Record<string, Provenance>): boolean {
  return Object.values(provenance).some(({ construction }) => construction !== undefined);
}

/** A plan as options of the genetic algorithm, with the moves that resize its starts. */
export function engineOptions(
  plan: SearchPlan,
  { resizingMoves }: BuiltStarts,
): EngineOptions & { mutation: Move[] } {
  const parts = mapValues(plan.parts, (description) => plannedPart(description as Description));
  const moves = [...resizingMoves, ...plan.moves].map(({ mutation, localOptimizer, ...move }) => ({
    ...move,
    mutation: plannedPart<MutationStrategy>(mutation),
    ...(localOptimizer && { localOptimizer: plannedPart<LocalOptimizer>(localOptimizer) }),
  }));
  return { ...plan.schedule, ...parts, mutation: moves };
}

function provenanceOf(
  { best: { source }, record }: Run,
  known: Record<string, Provenance>,
  domain: Domain,
): Provenance {
  if (record.stopReason === 'trivial') {
    return { origin: 'construction', construction: optimumName(domain) };
  }
  if (source === HARMONIC_SOURCE) return { origin: 'construction', construction: source };
  return Object.hasOwn(known, source) ? known[source] : { origin: 'search' };
}
