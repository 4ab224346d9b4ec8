// npm run bench -- [suite...] [options]. See docs/performance.md.
import { parseArgs } from 'node:util';
import { ablation } from './ablation.js';
import { alphabets, formulas, gradients } from './formulas.js';
import { hits } from './hits.js';
import { evaluation, scaling, threads } from './large.js';
import { limits } from './limits.js';
import { classifier, delsarte, energies, restrictions, states } from './own-problems.js';
import { parallel } from './parallel.js';
import { peers } from './peers.js';
import { numpy, vast } from './race.js';
import { diversity, optima, sic } from './solvers.js';
import { generation, kernel } from './speed.js';
import { TABLES, tableSuite } from './tables.js';

const DEFAULT = {
  optima,
  kernel,
  generation,
  states,
  sic,
  evaluation,
  scaling,
  threads,
  restrictions,
  energies,
  gradients,
  classifier,
  parallel,
};
const tables = Object.fromEntries(Object.keys(TABLES).map((name) => [name, tableSuite(name)]));
const SUITES = {
  ...DEFAULT,
  ...tables,
  diversity,
  ablation,
  hits,
  numpy,
  vast,
  peers,
  delsarte,
  limits,
  formulas,
  alphabets,
};

const text = { type: 'string' } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    reference: text,
    rows: text,
    set: text,
    race: { type: 'boolean' },
    seconds: text,
    seed: text,
    seeds: text,
    build: { ...text, multiple: true },
    log: text,
    records: text,
    plot: text,
    peer: { ...text, multiple: true },
    'search-only': { type: 'boolean' },
  },
});
const options = {
  ...values,
  seed: Number(values.seed ?? 1),
  seeds: values.seeds && Number(values.seeds),
  seconds: values.seconds && Number(values.seconds),
  constructions: !values['search-only'],
};

const names = positionals.length > 0 ? positionals : Object.keys(DEFAULT);
const unknown = names.find((name) => !(name in SUITES));
if (unknown) {
  throw new Error(
    `There is no suite ${unknown}. The suites are: ${Object.keys(SUITES).join(', ')}.`,
  );
}
for (const name of names) {
  console.log(`\n## ${name}\n`);
  await SUITES[name](options);
}
