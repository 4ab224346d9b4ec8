import { type Domain, freeDomain } from '../../constraints/domain.js';
import type { Budget } from '../../core/budget.js';
import { DescribedPart } from '../../core/description.js';
import type { Frame } from '../../core/frame.js';
import { BREED } from '../../core/hidden.js';
import type { Random } from '../../core/random.js';
import type { Field, Shape } from '../../core/shape.js';
import { done, runSteps, type Steps } from '../../core/steps.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import type { Watcher } from '../../local/context.js';
import type { LocalOptimizer } from '../../local/local-optimizer.js';
import type { LeadKind } from '../../plan/plan.js';
import type { Trail } from '../leads.js';

/** A frame with its energy. Lower is fitter. */
export interface Individual {
  readonly frame: Frame;
  readonly energy: number;
}

/** How the run stands when parents are selected. */
export interface SelectionContext {
  /** Generations completed. */
  generation: number;
  /** Generations since the population's best energy last fell. */
  stalledGenerations: number;
}

/** Chooses the parents of the next generation. */
export interface SelectionStrategy {
  /** Returns `count` members of `population`, which is sorted fittest first. */
  select(
    population: readonly Individual[],
    count: number,
    random: Random,
    context: SelectionContext,
  ): readonly Individual[];
}

/** The problem that a child is bred for. */
export interface BreedingContext {
  /** In a real search the child must be real. */
  field: Field;
  energy: EnergyFunction;
  /** @internal */
  domain?: Domain;
  /**
   * The time in which the child should be finished, descent and all.
   * @internal
   */
  pace?: Budget;
  /** @internal */
  watch?: Watcher;
  /**
   * The energy that the child has to beat.
   * @internal
   */
  cutoff?: number;
  /**
   * The walk to take further.
   * @internal
   */
  lead?: Trail;
  /**
   * Takes the end of the mutation's own walk.
   * @internal
   */
  leave?: (trail: Trail) => void;
}

/** The domain of a child before it is admitted: fixed vectors and constraints are restored after. */
export function unconstrained(
  { dimension, size }: Shape,
  { field, domain }: BreedingContext,
): Domain {
  return freeDomain({ dimension, size, field }, domain?.geometry);
}

/** Makes one child of two parents. */
export interface CrossoverStrategy {
  /** Returns a frame of the parents' shape. */
  cross(a: Frame, b: Frame, random: Random, context: BreedingContext): Frame;
}

/** Makes one child of one parent. */
export interface MutationStrategy {
  /** Returns a frame of the parent's shape. */
  mutate(parent: Frame, random: Random, context: BreedingContext): Frame;
}

/** One of several mutations, which are drawn more often the more their children succeed. */
export interface Move {
  mutation: MutationStrategy;
  /** Relaxes this move's children in place of the run's own optimiser. */
  localOptimizer?: LocalOptimizer;
  /** Its share before any adaptation. Default 1. */
  weight?: number;
  /**
   * Mutate the best frame so far instead of a parent, and keep the child only if it is better. Such
   * a move is drawn less often the longer the best frame has stood.
   */
  elite?: boolean;
  /**
   * Makes it one of the children of the first generation, which then has no others and relaxes no
   * parent. The number is its share, above 0 and at most 1, of the time that is left when it starts.
   */
  opening?: number;
  /**
   * The kind of lead that it takes further.
   * @internal
   */
  follows?: LeadKind;
  /**
   * An elite or opening child is given up once it is heading this share above the best frame.
   * @internal
   */
  margin?: number;
  /** What the result's `source` calls it. Default: the mutation's name. */
  label?: string;
}

/** A mutation that may take long, and so pauses. */
export abstract class SteppedMutation<Options extends object = object>
  extends DescribedPart<Options>
  implements MutationStrategy
{
  /** @internal */
  abstract [BREED](parent: Frame, random: Random, context: BreedingContext): Steps<Frame>;

  mutate(parent: Frame, random: Random, context: BreedingContext): Frame {
    return runSteps(this[BREED](parent, random, context));
  }
}

/** The same of a crossover. */
export abstract class SteppedCrossover extends DescribedPart implements CrossoverStrategy {
  /** @internal */
  abstract [BREED](a: Frame, b: Frame, random: Random, context: BreedingContext): Steps<Frame>;

  cross(a: Frame, b: Frame, random: Random, context: BreedingContext): Frame {
    return runSteps(this[BREED](a, b, random, context));
  }
}

/** A user's own method, even that of a subclass, runs with no pause. It leaves no trail, as it could not beside a pool. */
export function mutateInSteps(
  mutation: MutationStrategy,
  parent: Frame,
  random: Random,
  context: BreedingContext,
): Steps<Frame> {
  return mutation.mutate === SteppedMutation.prototype.mutate
    ? (mutation as SteppedMutation)[BREED](parent, random, context)
    : done(mutation.mutate(parent, random, { ...context, leave: undefined }));
}

export function crossInSteps(
  crossover: CrossoverStrategy,
  ...args: Parameters<CrossoverStrategy['cross']>
): Steps<Frame> {
  const stepped = crossover.cross === SteppedCrossover.prototype.cross;
  return stepped ? (crossover as SteppedCrossover)[BREED](...args) : done(crossover.cross(...args));
}
