import type { Command } from 'commander';
import { resolveDomain } from '../../constraints/domain.js';
import { RieszEnergy } from '../../energy/built-in.js';
import type { GeometryName } from '../../geometry/geometry.js';
import { minimumProblem } from '../../problems/find-minimum.js';
import { runSearch } from '../../problems/runner.js';
import { flags, required } from '../arguments.js';
import { saveThenPrint } from '../ending.js';
import { type EnergyFlags, energyOf, withEnergy } from '../energies.js';
import { hintIfUnsaved, loadFrame, prepareOutput } from '../frame-files.js';
import { type RestrictionFlags, restrictionsOf, withRestrictions } from '../restrictions.js';
import {
  interruptibly,
  longSearchOf,
  runLines,
  type SearchFlags,
  showStanding,
  withSearch,
  withStart,
} from '../running.js';
import { summarize } from '../summary.js';
import { printResult } from '../terminal.js';

interface MinimizeFlags extends SearchFlags, RestrictionFlags, EnergyFlags {
  constructions: boolean;
}

export function addMinimize(program: Command): void {
  const command = program
    .command('minimize')
    .description('find the minimum of any energy (10 s unless a budget is given)')
    .addOption(flags.dimension())
    .addOption(flags.size())
    .addOption(flags.constructions());
  withStart(withSearch(withRestrictions(withEnergy(command)), 'energy')).action(minimize);
}

async function minimize(options: MinimizeFlags): Promise<void> {
  const { search, known } = longSearchOf(options);
  const initialFrame =
    options.start === undefined
      ? undefined
      : loadFrame(options.start, { dimension: options.dimension });
  const shape = {
    dimension: required(
      options.dimension ?? known.dimension ?? initialFrame?.dimension,
      '-d, --dimension <d>',
    ),
    size: required(options.size ?? known.size ?? initialFrame?.size, '-n, --size <n>'),
  };
  const { pairWeights, ...restrictions } = await restrictionsOf(options, shape);
  const energy = await energyOf(options, { pairWeights });
  const domain = resolveDomain({
    ...shape,
    ...restrictions,
    field: options.field ?? known.field,
    geometry: options.geometry ?? (known.geometry as GeometryName),
  });
  const output = prepareOutput(options, domain);
  const problem = {
    ...minimumProblem({ domain, energy: energy ?? new RieszEnergy() }, initialFrame),
    // A checkpoint brings a built-in energy along.
    unstated: { energy: !energy },
  };
  const result = await interruptibly(options, (controls) =>
    runSearch(problem, {
      ...search,
      ...controls,
      constructions: options.constructions,
      onProgress: (now) => showStanding(now, `energy ${now.energy.toPrecision(10)}`),
    }),
  );
  saveThenPrint(
    () => output.write(result.frame),
    () => {
      const { fields, lines } = summarize(result.frame, {
        field: domain.field,
        geometry: domain.geometry.name,
      });
      printResult(options, { ...fields, ...result }, [
        ...lines,
        ['energy', result.energy.toPrecision(10)],
        ['origin', `${result.origin}${result.construction ? ` (${result.construction})` : ''}`],
        ...runLines(result),
        ...hintIfUnsaved(options),
      ]);
    },
  );
}
