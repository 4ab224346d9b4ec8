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
    crossoverCount: 0,
    restartAfter: Infinity,
    mutation: recipe.mutation.filter(({ label }) => label === 'restart'),
  }),
  'Full search': (recipe) => recipe,
  'No symmetric starts': (recipe) => ({
    ...recipe,
    mutation: recipe.mutation.filter(({ mutation }) => !(mutation instanceof o.SymmetricMutation)),
  }),
  'No symmetric-plus-one': without('symmetric-plus-one'),
  'No removal': without('removal'),
  'No hole or jitter': without('hole', 'jitter'),
  'No shake': without('shake'),
  'No restart': without('restart'),
  'No crossover': (recipe) => ({ ...recipe, crossoverCount: 0 }),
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
        timeLimitMs: 1000 * seconds,
        maxGenerations: Infinity,
        stallGenerations: Infinity,
      };
      return {
        known,
        found: o.coherence(new o.GeneticAlgorithm({ ...change(recipe), ...budget }).run().frame),
      };
    });
    const { matched, below, worst } = tally(results);
    const mean =
      (100 * results.reduce((sum, { found, known }) => sum + found / known - 1, 0)) / rows.length;
    printRow(name, matched, below, `${figure(mean)}%`, `${figure(worst)}%`);
  }
}
