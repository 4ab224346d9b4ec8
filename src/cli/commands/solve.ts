import { type Command, Option } from 'commander';
import { ENGINE } from '../../core/hidden.js';
import type { Checkpoint } from '../../evolution/checkpoints/format.js';
import { GeneticAlgorithm } from '../../evolution/genetic-algorithm.js';
import type { Progress, ResumeOptions, StoppingOptions } from '../../evolution/options.js';
import { flags, required, toMilliseconds, wholeNumber } from '../arguments.js';
import { saveThenPrint } from '../ending.js';
import { type EnergyFlags, energyOf, withEnergy } from '../energies.js';
import { naming } from '../files.js';
import { hintIfUnsaved, loadFrame, prepareOutput } from '../frame-files.js';
import { type RestrictionFlags, restrictionsOf, withRestrictions } from '../restrictions.js';
import {
  interruptibly,
  openCheckpointFile,
  runLines,
  type SearchFlags,
  withSearch,
  withStart,
} from '../running.js';
import { summarize } from '../summary.js';
import { printResult, showProgress } from '../terminal.js';

interface SolveFlags extends SearchFlags, RestrictionFlags, EnergyFlags {
  relaxChildren?: boolean;
  stall?: number;
}

export function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description("minimise an energy with the paper's genetic algorithm")
    .addOption(flags.dimension())
    .addOption(flags.size());
  withEnergy(command)
    .addOption(
      new Option('--relax-children', 'optimise children before ranking them').conflicts('resume'),
    )
    .option(
      '--stall <count>',
      'generations without progress that end the run; default: 30, or none with --time or --generations',
      wholeNumber(1),
    );
  withStart(withSearch(withRestrictions(command), 'energy')).action(solve);
}

/**
 * A budget that is given is spent in full; with none, the defaults or the checkpoint's rules apply.
 */
function stoppingOf({ time, generations, stall }: SolveFlags): StoppingOptions {
  if (time === undefined && generations === undefined) return { stallGenerations: stall };
  return {
    timeLimitMs: toMilliseconds(time) ?? Infinity,
    maxGenerations: generations ?? Infinity,
    stallGenerations: stall ?? Infinity,
  };
}

async function solve(options: SolveFlags): Promise<void> {
  const file = openCheckpointFile(options);
  const saved = file.saved as Checkpoint | undefined;
  const start =
    options.start === undefined
      ? undefined
      : loadFrame(options.start, { dimension: options.dimension });
  const { dimension = start?.dimension, size = start?.size, field, geometry, seed } = options;
  const shape = saved ?? {
    dimension: required(dimension, '-d, --dimension <d>'),
    size: required(size, '-n, --size <n>'),
  };
  const { pairWeights, ...restrictions } = await restrictionsOf(options, shape);
  const common: ResumeOptions = {
    dimension,
    size,
    field,
    geometry,
    seed,
    ...restrictions,
    ...stoppingOf(options),
    targetEnergy: options.target,
    energy: await energyOf(options, { pairWeights }),
    onGeneration: showEnergy,
    onImprovement: showEnergy,
    onCheckpoint: file.save,
    checkpointIntervalMs: toMilliseconds(options.checkpointEvery),
  };
  const search = saved
    ? naming(options.checkpoint!, () => GeneticAlgorithm.resume(saved, common))
    : new GeneticAlgorithm({
        ...common,
        ...shape,
        relaxChildren: options.relaxChildren,
        initialFrames: start && [start],
      });
  const { domain } = search[ENGINE].settings;
  const output = prepareOutput(options, domain);
  const result = await interruptibly(options, (controls) => search.runAsync(controls));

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
        ...runLines(result),
        ...hintIfUnsaved(options),
      ]);
    },
  );
}

function showEnergy({ generation, energy }: Progress): void {
  showProgress(`generation ${generation}  energy ${energy.toPrecision(10)}`);
}
