import { type Command, Option } from 'commander';
import { writeFrame } from '../../io/write.js';
import { type ReferenceStateOptions, referenceStates } from '../../problems/reference-states.js';
import { type CommonFlags, flags, required, wholeNumber } from '../arguments.js';
import { type OutputFlags, prepareOutput, withOutput } from '../frame-files.js';
import { summarize } from '../summary.js';
import { print, printResult } from '../terminal.js';

type StatesFlags = CommonFlags & OutputFlags & Partial<ReferenceStateOptions>;

export function addStates(program: Command): void {
  const command = program
    .command('states')
    .description('reference states for a quantum classifier')
    .addOption(flags.dimension())
    .option('-n, --classes <n>', 'number of classes', wholeNumber(1))
    .addOption(
      new Option('--criterion <name>', 'default: shares').choices([
        'shares',
        'coherence',
        'meshNorm',
      ]),
    )
    .addOption(flags.field())
    .addOption(flags.seed())
    .addOption(flags.json());
  withOutput(command).action((options: StatesFlags) => {
    const { seed, criterion, field } = options;
    const dimension = required(options.dimension, '-d, --dimension <d>');
    const classes = required(options.classes, '-n, --classes <n>');
    const write = prepareOutput(options);
    const frame = referenceStates({ dimension, classes, seed, criterion, field });
    const { fields, lines } = summarize(frame, field);
    printResult(options.json, { ...fields, frame }, lines);
    if (!options.json && !options.out) print(`\n${writeFrame(frame, 'delimited').trimEnd()}`);
    write(frame);
  });
}
