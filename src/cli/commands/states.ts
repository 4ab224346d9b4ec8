import { type Command, Option } from 'commander';
import { optionsOf, resolveDomain } from '../../constraints/domain.js';
import type { GeometryName } from '../../geometry/geometry.js';
import { writeFrame } from '../../io/write.js';
import { findReferenceStates } from '../../problems/find-reference-states.js';
import {
  dimensionOf,
  type OnQubits,
  type ReferenceStateOptions,
} from '../../problems/states-options.js';
import { flags, required, UsageError, wholeNumber } from '../arguments.js';
import { saveThenPrint } from '../ending.js';
import { type EnergyFlags, energyOf, withEnergy } from '../energies.js';
import { loadFrame, prepareOutput } from '../frame-files.js';
import { prepareQasm, withQasm, type QasmFlags } from '../qasm-files.js';
import { restrictionsOf, withRestrictions, type RestrictionFlags } from '../restrictions.js';
import {
  interruptibly,
  longSearchOf,
  runLines,
  showStanding,
  withSearch,
  type SearchFlags,
} from '../running.js';
import { summarize } from '../summary.js';
import { type Line, print, printResult } from '../terminal.js';

type StatesFlags = SearchFlags &
  RestrictionFlags &
  EnergyFlags &
  QasmFlags &
  Partial<Pick<OnQubits<ReferenceStateOptions>, 'qubits' | 'classes' | 'criterion'>>;

const SEARCH_FLAGS = [
  'classes',
  'criterion',
  'energy',
  'exponent',
  'fixed',
  'constraint',
  'pairWeights',
  'seed',
  'time',
  'generations',
  'target',
  'checkpoint',
] as const;

export function addStates(program: Command): void {
  const command = program
    .command('states')
    .description('reference states for a quantum classifier, and their circuits')
    .argument('[file]', 'saved states, in place of a search')
    .addOption(flags.dimension())
    .option('--qubits <count>', 'in place of -d: the dimension is 2 to this power', wholeNumber(1))
    .option('-n, --classes <n>', 'number of classes; default: that of --labels', wholeNumber(1))
    .addOption(
      new Option('--criterion <name>', 'default: shares, or with --energy the lowest').choices([
        'shares',
        'coherence',
        'meshNorm',
      ]),
    );
  withQasm(
    withSearch(withRestrictions(withEnergy(command)), 'coherence, or with --energy that'),
  ).action(states);
}

async function states(path: string | undefined, options: StatesFlags): Promise<void> {
  const stray = path !== undefined && SEARCH_FLAGS.find((flag) => options[flag] !== undefined);
  if (stray) {
    throw new UsageError(
      `saved states are not searched for, so ${stray} cannot be used. To add classes to them, pass the file as --fixed`,
    );
  }
  const [stated, { labels }] = [dimensionOf(options), options];
  // A stray comma would add a class.
  if (labels?.includes('') && (path ?? options.classes) === undefined) {
    throw new UsageError('--labels has an empty name. Remove its comma, or give -n');
  }
  const saved = path === undefined ? undefined : loadFrame(path, { dimension: stated });
  const { search, known } = longSearchOf(options);
  const shape = saved ?? {
    dimension: required(stated ?? known.dimension, '-d, --dimension <d> or --qubits <count>'),
    size: required(
      options.classes ?? known.size ?? labels?.length,
      '-n, --classes <n> or --labels <names>',
    ),
  };
  const restrictions = await restrictionsOf(options, shape);
  const named = options.energy ?? options.exponent;
  const energy = named === undefined ? undefined : await energyOf(options, restrictions);
  const domain = resolveDomain({
    ...shape,
    ...restrictions,
    field: options.field ?? known.field,
    geometry: options.geometry ?? (known.geometry as GeometryName),
  });
  const { dimension, size: classes, field, geometry } = domain;
  const output = prepareOutput(options, domain);
  const writeCircuits = prepareQasm(options, domain);

  const result = saved
    ? undefined
    : await interruptibly(options, (controls) =>
        findReferenceStates({
          dimension,
          classes,
          ...optionsOf(domain),
          ...restrictions,
          ...(energy && { energy, pairWeights: undefined }),
          ...search,
          ...controls,
          criterion: options.criterion,
          seed: options.seed ?? (search.resume ? undefined : 0),
          onProgress: (now) =>
            showStanding(
              now,
              `coherence ${now.coherence.toFixed(8)}  bound ${now.lowerBound.toFixed(8)}`,
            ),
        }),
      );
  const frame = saved ?? result!.frame;
  saveThenPrint(
    () => output.write(frame),
    () => {
      const { fields, lines } = summarize(frame, { field, geometry: geometry.name }, result);
      printResult(options, { ...fields, ...result, labels, frame }, [
        ...lines,
        ...(result?.energy === undefined
          ? []
          : [['energy', result.energy.toPrecision(10)] as Line]),
        ...(result ? runLines(result) : []),
      ]);
      if (!options.json && !options.out && !saved) {
        print(`\n${writeFrame(frame, 'delimited').trimEnd()}`);
      }
    },
  );
  writeCircuits(frame);
}
