import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { messageOf, OrthoframeError } from '../core/errors.js';
import { UsageError } from './arguments.js';
import { addAnalyze } from './commands/analyze.js';
import { addBounds } from './commands/bounds.js';
import { addConvert } from './commands/convert.js';
import { addMinimize } from './commands/minimize.js';
import { addPack } from './commands/pack.js';
import { addPlot } from './commands/plot.js';
import { addSolve } from './commands/solve.js';
import { addStates } from './commands/states.js';
import { addSweep } from './commands/sweep.js';
import { addThomson } from './commands/thomson.js';
import { addWorker } from './commands/worker.js';
import { closeAll } from './ending.js';
import { warnOfPlainKernel } from './slowness.js';
import { warn } from './terminal.js';

const [FAILURE, WRONG_USAGE] = [1, 2];
const WITHOUT_KERNEL = ['bounds', 'convert'];

/** The flags with which each command's help ends. */
const EXAMPLES: Record<string, string> = {
  solve: '-d 4 -n 16 --seed 1 --out sic.json',
  minimize: '-d 3 -n 12 --energy p-frame --exponent 2 --time 1',
  pack: '-d 3 -n 27 --time 1 --out packing.json',
  thomson: '-n 32 --time 1 --out charges.xyz',
  states: '--qubits 1 --labels cat,dog,bird --out states.json --qasm circuits --measurement',
  bounds: '-d 4 -n 40',
  analyze: 'frame.json',
  plot: 'frame.json --view overlaps,gram --out frame.svg',
  convert: 'frame.json frame.npy',
  sweep: '-d 2..3 -n 5..8 --generations 2 --out results',
  worker: '--redis redis://localhost:6379',
};

/** A mistyped flag is echoed with its value, which may be a URL with a password. */
function withoutPasswords(text: string): string {
  return text.replace(/(:\/\/)\S*@/g, '$1***@');
}

function createProgram(): Command {
  const manifest = JSON.parse(
    readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
  ) as { version: string };
  const program = new Command('orthoframe')
    .description('Find n unit vectors in dimension d that are as orthogonal as possible.')
    .version(manifest.version)
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .hook('preAction', (_, command) => {
      if (!WITHOUT_KERNEL.includes(command.name())) warnOfPlainKernel();
    })
    .exitOverride();
  for (const add of [
    addSolve,
    addMinimize,
    addPack,
    addThomson,
    addStates,
    addBounds,
    addAnalyze,
    addPlot,
    addConvert,
    addSweep,
    addWorker,
  ]) {
    add(program);
  }
  for (const command of program.commands) {
    const name = command.name();
    command.addHelpText('after', `\nExample:\n  orthoframe ${name} ${EXAMPLES[name]}`);
  }
  return program;
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  warn(withoutPasswords(messageOf(error)));
  const badValue = error instanceof OrthoframeError && error.code === 'INVALID_ARGUMENT';
  return badValue || error instanceof UsageError ? WRONG_USAGE : FAILURE;
}

export async function runProgram(argv: string[]): Promise<void> {
  try {
    await createProgram().parseAsync(argv, { from: 'user' });
  } catch (error) {
    process.exitCode = exitCodeOf(error);
  }
  await closeAll();
}
