import { checkInteger, checkNumber, checkOptions, checkPositive } from '../../core/checks.js';
import { DescribedPart } from '../../core/description.js';
import { exp } from '../../core/elementary.js';
import { OPTIONS } from '../../core/hidden.js';
import { pickWeighted, type Random } from '../../core/random.js';
import type { Individual, SelectionContext, SelectionStrategy } from './strategy.js';

/**
 * The paper's selection: the fittest, then each next one at least `diversityRatio` × |best energy|
 * above the one before. If too few qualify, the best of the rest fill up.
 */
export class DiversitySelection
  extends DescribedPart<{ diversityRatio: number }>
  implements SelectionStrategy
{
  /** @param options - The default `diversityRatio`, 0.1, is our choice. */
  constructor(options: { diversityRatio?: number } = {}) {
    checkOptions('DiversitySelection', options, ['diversityRatio']);
    const diversityRatio = checkNumber('diversityRatio', options.diversityRatio ?? 0.1, 0, 1e9);
    super('DiversitySelection', { diversityRatio });
  }

  select(population: readonly Individual[], count: number): Individual[] {
    const gap = this[OPTIONS].diversityRatio * Math.abs(population[0].energy);
    const spaced: Individual[] = [];
    const rest: Individual[] = [];
    let threshold = -Infinity;
    for (const individual of population) {
      if (individual.energy < threshold) {
        rest.push(individual);
      } else {
        spaced.push(individual);
        threshold = individual.energy + gap;
      }
    }
    return [...spaced, ...rest].slice(0, count);
  }
}

/** Keeps the fittest, and draws the others one by one from those that remain. */
function drawParents(
  population: readonly Individual[],
  count: number,
  draw: (remaining: readonly Individual[]) => number,
): Individual[] {
  const remaining = population.slice(1);
  const parents = [population[0]];
  while (parents.length < count && remaining.length > 0) {
    parents.push(...remaining.splice(draw(remaining), 1));
  }
  return parents;
}

/** The fittest, and the winners of small random tournaments among the rest. */
export class TournamentSelection
  extends DescribedPart<{ tournamentSize: number }>
  implements SelectionStrategy
{
  /** @param options - A larger `tournamentSize` favours the fit more. Default 3. */
  constructor(options: { tournamentSize?: number } = {}) {
    checkOptions('TournamentSelection', options, ['tournamentSize']);
    const tournamentSize = checkInteger('tournamentSize', options.tournamentSize ?? 3, 1, 1e6);
    super('TournamentSelection', { tournamentSize });
  }

  select(population: readonly Individual[], count: number, random: Random): Individual[] {
    return drawParents(population, count, ({ length }) => {
      let winner = length;
      for (let k = 0; k < this[OPTIONS].tournamentSize; k++) {
        winner = Math.min(winner, random.integer(length));
      }
      return winner;
    });
  }
}

/** The fittest, and others with a probability that falls linearly with their rank. */
export class RankSelection
  extends DescribedPart<{ pressure: number }>
  implements SelectionStrategy
{
  /**
   * @param options - `pressure` runs from 1 (uniform) to 2 (the last is never drawn). Default 1.8.
   */
  constructor(options: { pressure?: number } = {}) {
    checkOptions('RankSelection', options, ['pressure']);
    const pressure = checkNumber('pressure', options.pressure ?? 1.8, 1, 2);
    super('RankSelection', { pressure });
  }

  select(population: readonly Individual[], count: number, random: Random): Individual[] {
    const { pressure } = this[OPTIONS];
    return drawParents(population, count, (remaining) => {
      const fall = (2 * (pressure - 1)) / Math.max(1, remaining.length - 1);
      return pickWeighted(
        remaining.map((_, rank) => pressure - fall * rank),
        random,
      );
    });
  }
}

/** Options of {@link FitnessProportionalSelection}. */
export interface FitnessProportionalOptions {
  /** How steeply the probability falls with energy. Default 2. */
  rate?: number;
  /** The rate is divided by 1 + `adaptation` × the generations without progress. Default 0.25. */
  adaptation?: number;
}

/**
 * The fittest, and others in proportion to the fitness exp(−rate · e), where e is the energy above
 * the best in units of its median. The rate adapts: it falls while the search stalls, which lets
 * more distant frames breed.
 */
export class FitnessProportionalSelection
  extends DescribedPart<Required<FitnessProportionalOptions>>
  implements SelectionStrategy
{
  constructor(options: FitnessProportionalOptions = {}) {
    checkOptions('FitnessProportionalSelection', options, ['rate', 'adaptation']);
    super('FitnessProportionalSelection', {
      rate: checkPositive('rate', options.rate ?? 2),
      adaptation: checkNumber('adaptation', options.adaptation ?? 0.25, 0, 1e9),
    });
  }

  select(
    population: readonly Individual[],
    count: number,
    random: Random,
    context: SelectionContext,
  ): Individual[] {
    const rate = this[OPTIONS].rate / (1 + this[OPTIONS].adaptation * context.stalledGenerations);
    const unit =
      population[population.length >> 1].energy - population[0].energy || Number.MIN_VALUE;
    return drawParents(population, count, (remaining) => {
      const lowest = remaining[0].energy;
      const fitness = remaining.map(({ energy }) => exp(-rate * ((energy - lowest) / unit)));
      return pickWeighted(fitness, random);
    });
  }
}
