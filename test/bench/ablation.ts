// What each part of the packing search earns, over several seeds.
import * as o from '../../dist/index.js';
import { chooseRows, figure, printHeader, printRow, range } from './support.js';
import { summary, TABLES } from './tables.js';

const keeping = (test) => (recipe) => ({ ...recipe, mutation: recipe.mutation.filter(test) });
const without = (name) => keeping(({ label }) => label !== name);

/** Each variant changes the options of the full search, which here has no constructions. */
const VARIANTS = {
  full: (recipe) => recipe,
  restarts: keeping(({ label }) => label === 'restart'),
  'no-symmetric': keeping(({ mutation }) => !(mutation instanceof o.SymmetricMutation)),
  'no-removal': without('removal'),
  'with-hole': (recipe) => ({
    ...recipe,
    mutation: [
      ...recipe.mutation,
      {
        ...recipe.mutation.find(({ label }) => label === 'jitter'),
        mutation: new o.HoleMutation(),
      },
    ],
  }),
  'no-jitter': without('jitter'),
  'no-shake': without('shake'),
};

export function ablation(options) {
  const { seed, seconds = 1, variants = Object.keys(VARIANTS).join() } = options;
  const rows = ['packings', 'real-all', 'codes'].flatMap((name) =>
    chooseRows(
      TABLES[name].rows({ ...options, set: 'tune' }).filter(({ problem }) => problem.size >= 20),
      options.rows ?? '1/40',
    ).map((row) => ({ ...row, geometry: name === 'codes' ? 'points' : 'lines' })),
  );
  const seeds = range(seed, seed + 2);
  printHeader('Variant', `matched, of ${rows.length}, by seed`, 'mean gap');
  for (const name of variants.split(',')) {
    const runs = seeds.map((seed) =>
      rows.map(({ problem, geometry, known }) => {
        const recipe = VARIANTS[name](
          o.packingRecipe({ ...problem, geometry, constructions: false }),
        );
        const budget = {
          timeLimitMs: 1000 * seconds,
          maxGenerations: Infinity,
          targetEnergy: known + 1e-8,
        };
        return {
          known,
          excess: Math.max(
            0,
            new o.GeneticAlgorithm({ ...recipe, ...budget, seed }).run().energy - known,
          ),
        };
      }),
    );
    const gap = runs
      .flat()
      .reduce((total, { excess, known }) => total + excess / Math.max(known, 0.1), 0);
    printRow(
      name,
      runs.map((results) => summary(results).matched).join(', '),
      `${figure((100 * gap) / runs.flat().length)}%`,
    );
  }
}
