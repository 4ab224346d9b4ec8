import { chartOf, livePlaces, pairsOf } from '../../constraints/domain.js';
import type { Frame } from '../../core/frame.js';
import { DESCEND, OPTIONS } from '../../core/hidden.js';
import { checkLimit } from '../../core/shape.js';
import { type Steps, unlessOver } from '../../core/steps.js';
import { largestDifference } from '../../core/vectors.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { objectiveOf } from '../../energy/kernel-energy.js';
import type { Address } from '../../kernel/kernel.js';
import { stepsWithWorkspace } from '../../kernel/workspace.js';
import type { DescentContext } from '../context.js';
import type { Descent, EndReason } from '../ending.js';
import { type IterationOptions, resolveIterations } from '../iteration-options.js';
import { SteppedOptimizer } from '../local-optimizer.js';
import { roundingOf } from './line-search.js';
import { moveSimplex, neighbours, type Vertex } from './simplex.js';

/** The simplex is a square matrix of the coordinates, and is of no use long before this. */
const MOST_ENTRIES = 512;
const FIRST_STEP = 0.2;
/** Moves for each coordinate, after which a simplex has gone flat and is built anew. */
const MOVES_PER_ROUND = 20;

/**
 * The downhill simplex of Nelder and Mead, restarted in rounds. It needs no gradient, and suits
 * small frames with an energy that has corners. An iteration is one evaluation of the energy.
 */
export class NelderMeadOptimizer extends SteppedOptimizer<Required<IterationOptions>> {
  /** @param options - The defaults are 200,000 iterations and a tolerance of 1e-7. */
  constructor(options: IterationOptions = {}) {
    super(
      'NelderMeadOptimizer',
      resolveIterations('NelderMeadOptimizer', options, {
        maxIterations: 200_000,
        tolerance: 1e-7,
      }),
    );
  }

  /** @internal */
  [DESCEND](
    frame: Frame,
    energy: EnergyFunction,
    { domain, watch }: DescentContext,
  ): Steps<Descent> {
    checkLimit('For Nelder–Mead, dimension × size', domain.dimension * domain.size, MOST_ENTRIES);
    const { maxIterations, tolerance } = this[OPTIONS];
    return stepsWithWorkspace(function* (workspace) {
      const pairs = pairsOf(workspace, domain);
      const chart = yield* chartOf(pairs, domain, frame);
      const trial = workspace.allocate(chart.length);
      const objective = yield* chart.pullBack(yield* objectiveOf(energy, pairs, domain.geometry));
      const places = yield* livePlaces(pairs, domain);
      const point = Array.from(places, (place) => workspace.heap[chart.parameters + place]);
      let [best, iterations] = [{ point, value: Infinity }, 0];

      const placed = (at: number[]): Address => {
        places.forEach((place, k) => (workspace.heap[trial + place] = at[k]));
        return trial;
      };
      const current = (): Steps<Frame> => chart.frame(placed(best.point));
      const isLower = ({ value }: Vertex, other: Vertex): boolean =>
        value < other.value - roundingOf(objective, other.value);
      function* vertexAt(at: number[]): Steps<Vertex> {
        yield;
        const value = yield* objective.evaluate(placed(at));
        return { point: at, value: Number.isNaN(value) ? Infinity : value };
      }
      function* counted(at: number[]): Steps<Vertex> {
        if (iterations >= maxIterations) return { point: at, value: Infinity };
        const vertex = yield* vertexAt(at);
        iterations++;
        if (isLower(vertex, best)) best = vertex;
        return vertex;
      }
      function* isMinimum(): Steps<boolean> {
        for (const step of [1e-2, 1e-4, tolerance].flatMap((length) => [length, -length])) {
          for (const near of neighbours(point, step)) {
            if (isLower(yield* vertexAt(near), best)) return false;
          }
        }
        return true;
      }
      function* rounds(): Steps<EndReason> {
        best = yield* vertexAt(point);
        if (yield* isMinimum()) return 'converged';
        for (let step = FIRST_STEP; Math.abs(step) > tolerance;) {
          if (iterations >= maxIterations) return 'maxIterations';
          if (watch) yield* watch(current);
          const centre = best;
          yield* moveSimplex(centre, step, MOVES_PER_ROUND * places.length, counted);
          // The next simplex is as wide as this round's move, and points the other way.
          const moved = largestDifference(best.point, centre.point) / Math.abs(step);
          step *= -Math.min(Math.max(moved, 0.25), 2, FIRST_STEP / Math.abs(step));
        }
        return 'converged';
      }

      const stopReason = (yield* unlessOver(rounds())) ?? 'interrupted';
      return { frame: yield* current(), iterations, stopReason };
    });
  }
}
