// The one configuration of the genetic algorithm that every packing search uses.
import { resolvingPower, type Space } from '../core/shape.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import type { GeneticAlgorithmOptions } from '../evolution/options.js';
import { HoleMutation, JitterMutation, RestartMutation } from '../evolution/strategies/mutation.js';
import { RemovalMutation } from '../evolution/strategies/removal.js';
import { DiversitySelection } from '../evolution/strategies/selection.js';
import type { Move } from '../evolution/strategy.js';
import { SymmetricMutation } from '../evolution/symmetry/symmetric-mutation.js';
import { MinimaxOptimizer } from '../local/minimax-optimizer.js';

/** Multiplications that one polish may take, which limits it only far beyond the table's sizes. */
const POLISH_WORK = 2e9;

/**
 * Optimises a child just far enough to rank it. Its first power is drawn between these multiples of
 * the resolving power: a low one lets a rough child rearrange, and a high one keeps a good one
 * whole.
 */
export function screening(space: Space, from: number, to: number): MinimaxOptimizer {
  const firstP = from * resolvingPower(space);
  return new MinimaxOptimizer({
    firstP,
    firstPSpread: to / from,
    tolerance: 1e-6,
    maxIterations: 2500,
  });
}

function moves(space: Space): Move[] {
  const move = (
    label: string,
    weight: number,
    mutation: Move['mutation'],
    from: number,
    to: number,
  ): Move => ({
    label,
    weight,
    mutation,
    localOptimizer: screening(space, from, to),
  });
  return [
    move('restart', 3, new RestartMutation(), 0.75, 3),
    move('symmetric', 3, new SymmetricMutation(), 8, 32),
    move('removal', 1, new SymmetricMutation({ surplus: 0.5 }), 4, 32),
    move('removal', 1.2, new RemovalMutation(), 2, 32),
    // A soft start lets these melt, into basins that are near a regular frame and have no symmetry.
    move('symmetric', 4, new SymmetricMutation({ trials: 1 }), 1, 4),
    move('removal', 1.5, new RemovalMutation({ surplus: 0.15 }), 1, 4),
    move('hole', 2.5, new HoleMutation(), 1, 16),
    move('jitter', 1.5, new JitterMutation({ strength: 0.4 }), 1, 16),
    shake(0.4, 200, 2000),
    shake(0.2, 500, 15_000),
  ];
}

/** A basin often holds many minima within 1e-6 of each other. Only a stiff start tells them apart. */
function shake(strength: number, fromP: number, toP: number): Move {
  return {
    label: 'shake',
    weight: 1.5,
    elite: true,
    mutation: new JitterMutation({ strength }),
    localOptimizer: new MinimaxOptimizer({
      firstP: fromP,
      firstPSpread: toP / fromP,
      tolerance: 1e-9,
      maxIterations: 3000,
    }),
  };
}

export function packingRecipe(space: Space, extraMoves: Move[]): GeneticAlgorithmOptions {
  const affordable = Math.ceil(POLISH_WORK / (space.dimension * space.size ** 2));
  return {
    ...space,
    energy: new CoherenceEnergy(),
    localOptimizer: screening(space, 1, 3),
    polishOptimizer: new MinimaxOptimizer({
      firstP: 20_000,
      maxIterations: Math.min(20_000, affordable),
    }),
    selection: new DiversitySelection({ diversityRatio: 1e-5 }),
    mutation: [...moves(space), ...extraMoves],
    populationSize: 4,
    crossoverCount: 0,
    mutationCount: 48,
    relaxChildren: true,
    restartAfter: 4,
    stallTolerance: 1e-5,
  };
}
