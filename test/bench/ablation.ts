// Whether each move of a packing search pays for its time. The moves are dealt at random into two halves,
// which race on a row. One that pays is in the winning half more often than not.
import * as o from '../../dist/index.js';
import { count, printHeader, printRow, range } from './support.js';
import { TABLES, tuningRows } from './tables.js';

/** How far it ends above the table, or else less than 0 by the time that it had left. */
function outcome(recipe, mutation, { known }, { seed, seconds }) {
  const began = performance.now();
  const targetEnergy = known + 1e-8;
  const budget = { timeLimitMs: 1000 * seconds, maxGenerations: Infinity, targetEnergy };
  const { energy } = new o.GeneticAlgorithm({ ...recipe, ...budget, mutation, seed }).run();
  const msLeft = Math.max(0, budget.timeLimitMs - (performance.now() - began));
  return energy <= targetEnergy ? -msLeft : Number((energy - known).toPrecision(2));
}

export function ablation(options) {
  const { seed: first, seeds = 4, seconds = 4 } = options;
  const random = o.createRandom(first);
  const races = new Map();
  for (const row of tuningRows(options, o)) {
    const geometry = row.table === TABLES.codes ? 'points' : 'lines';
    const recipe = o.packingRecipe({ ...row.problem, geometry, constructions: false });
    for (const seed of range(first, first + seeds - 1)) {
      const order = recipe.mutation
        .map((move, index) => ({ move, index, key: random.uniform() }))
        .sort((a, b) => a.key - b.key);
      const halves = [0, 1].map((side) => order.filter((_, k) => k % 2 === side));
      const [a, b] = halves.map((half) =>
        outcome(
          recipe,
          half.map(({ move }) => move),
          row,
          { seed, seconds },
        ),
      );
      if (a === b) continue;
      halves.forEach((half, side) => {
        for (const { move, index } of half) {
          const name = `${String(index).padStart(2)} ${move.label}`;
          races.set(name, [...(races.get(name) ?? []), side === (a < b ? 0 : 1)]);
        }
      });
    }
  }
  printHeader('Move', 'races', 'won, %', 'standard error');
  for (const [name, won] of [...races].sort(([a], [b]) => a.localeCompare(b))) {
    printRow(
      name,
      won.length,
      (100 * count(won, Boolean)) / won.length,
      50 / Math.sqrt(won.length),
    );
  }
}
