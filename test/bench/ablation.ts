import * as o from '../../dist/index.js';
import { packingRecipe } from '../../dist/problems/packing-recipe.js';
import { chooseRows, figure, printHeader, printRow, readTable } from './support.js';
import { tally } from './tables.js';

const without =
  (...labels) =>
  (recipe) => ({
    ...recipe,
    mutation: recipe.mutation.filter(({ label }) => !labels.includes(label)),
  });

/** Each variant changes the options of the full search, which here has no constructions. */
const VARIANTS = {
  "The paper's algorithm": ({ dimension, size }) => ({ dimension, size }),
  'Plain restarts': (recipe) => ({
    ...recipe,
    restartAfter: Infinity,
    mutation: recipe.mutation.filter(({ label }) => label === 'restart'),
  }),
  'Full search': (recipe) => recipe,
  'No symmetric starts': (recipe) => ({
    ...recipe,
    mutation: recipe.mutation.filter(({ mutation }) => !(mutation instanceof o.SymmetricMutation)),
  }),
  'No removal': without('removal'),
  'No hole or jitter': without('hole', 'jitter'),
  'No shake': without('shake'),
  'With crossover': (recipe) => ({
    ...recipe,
    crossover: new o.RotatedCrossover(),
    crossoverCount: 4,
  }),
};

export function ablation(options) {
  const { seed, seconds = 1 } = options;
  const rows = chooseRows(readTable(options), options.rows ?? '1/3');
  printHeader('Variant', `matched, of ${rows.length}`, 'lower', 'mean gap', 'worst gap');
  for (const [name, change] of Object.entries(VARIANTS)) {
    const results = rows.map(({ dimension, size, known }) => {
      const recipe = {
        ...packingRecipe({ dimension, size, field: 'complex' }, []),
        targetEnergy: o.coherenceBound(dimension, size).value + 1e-11,
      };
      const budget = {
        seed,
        timeLimitMs: 900 * seconds,
        maxGenerations: Infinity,
        stallGenerations: Infinity,
      };
      const chosen = change(recipe);
      const { frame } = new o.GeneticAlgorithm({ ...chosen, ...budget }).run();
      // The last polish, as findPacking gives it.
      const polished = chosen.polishOptimizer?.minimize(frame, recipe.energy, {
        timeLimitMs: 100 * seconds,
      }).frame;
      return { known, found: o.coherence(polished ?? frame) };
    });
    const { matched, below, worst } = tally(results);
    const mean =
      (100 * results.reduce((sum, { found, known }) => sum + found / known - 1, 0)) / rows.length;
    printRow(name, matched, below, `${figure(mean)}%`, `${figure(worst)}%`);
  }
}
