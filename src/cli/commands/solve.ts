import { type Command, Option } from 'commander';
import { PFrameEnergy, RieszEnergy, SmoothCoherenceEnergy } from '../../energy/built-in.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import type { Checkpoint } from '../../evolution/checkpoint.js';
import { GeneticAlgorithm } from '../../evolution/genetic-algorithm.js';
import type { StoppingOptions } from '../../evolution/options.js';
import { flags, positiveNumber, required, toMilliseconds, wholeNumber } from '../arguments.js';
import { loadFrame, prepareOutput } from '../frame-files.js';
import {
  interruptibly,
  openCheckpointFile,
  runLines,
  type SearchFlags,
  withSearch,
} from '../running.js';
import { summarize } from '../summary.js';
import { printResult, showProgress } from '../terminal.js';

interface SolveFlags extends SearchFlags {
  energy?: 'riesz' | 'p-frame' | 'smooth-coherence';
  exponent?: number;
  relaxChildren?: boolean;
  stall?: number;
}

export function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description("minimise an energy with the paper's genetic algorithm")
    .addOption(flags.dimension())
    .addOption(flags.size())
    .addOption(flags.field())
    .addOption(
      new Option('--energy <name>', 'default: riesz').choices([
        'riesz',
        'p-frame',
        'smooth-coherence',
      ]),
    )
    .option('--exponent <value>', 's for riesz (default 2d), p for the others', positiveNumber)
    .addOption(
      new Option('--relax-children', 'optimise children before ranking them').conflicts('resume'),
    )
    .option(
      '--stall <count>',
      'generations without progress that end the run; default: 30, or none with --time or --generations',
      wholeNumber(1),
    );
  withSearch(command).action(solve);
}

function energyOf({ energy, exponent }: SolveFlags): EnergyFunction | undefined {
  if (energy === 'p-frame') {
    return new PFrameEnergy({ p: required(exponent, '--exponent <value>') });
  }
  if (energy === 'smooth-coherence') {
    return new SmoothCoherenceEnergy({ p: required(exponent, '--exponent <value>') });
  }
  return (energy ?? exponent) === undefined ? undefined : new RieszEnergy({ s: exponent });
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

function begin(options: SolveFlags, stopping: StoppingOptions): GeneticAlgorithm {
  const start =
    options.start === undefined
      ? undefined
      : loadFrame(options.start, { dimension: options.dimension });
  return new GeneticAlgorithm({
    dimension: required(options.dimension ?? start?.dimension, '-d, --dimension <d>'),
    size: required(options.size ?? start?.size, '-n, --size <n>'),
    field: options.field,
    seed: options.seed,
    energy: energyOf(options),
    relaxChildren: options.relaxChildren,
    initialFrames: start && [start],
    ...stopping,
  });
}

async function solve(options: SolveFlags): Promise<void> {
  const write = prepareOutput(options);
  const file = openCheckpointFile(options);
  const saved = file.saved as Checkpoint | undefined;
  let lastSaved = 0;
  const save = (): void => {
    file.save?.(search.checkpoint());
    lastSaved = performance.now();
  };
  const stopping: StoppingOptions = {
    ...stoppingOf(options),
    onGeneration({ generation, energy }) {
      showProgress(`generation ${generation}  energy ${energy.toPrecision(10)}`);
      if (performance.now() - lastSaved >= 1000 * options.checkpointEvery) save();
    },
  };
  const { dimension, size, field, seed } = options;
  const search = saved
    ? GeneticAlgorithm.resume(saved, {
        dimension,
        size,
        field,
        seed,
        energy: energyOf(options),
        ...stopping,
      })
    : begin(options, stopping);
  const result = await interruptibly(options.workers, (controls) => {
    save();
    return search.runAsync(controls);
  });
  save();

  const { fields, lines } = summarize(result.frame, saved?.field ?? options.field);
  printResult(options.json, { ...fields, ...result }, [
    ...lines,
    ['energy', result.energy.toPrecision(10)],
    ...runLines(result),
  ]);
  write(result.frame);
}
