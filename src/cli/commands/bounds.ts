import type { Command } from 'commander';
import { coherenceBound, coherenceBounds } from '../../bounds/coherence-bounds.js';
import { type CommonFlags, flags, required } from '../arguments.js';
import { type Line, printResult } from '../terminal.js';

export function addBounds(program: Command): void {
  program
    .command('bounds')
    .description('the lower bounds on coherence')
    .addOption(flags.dimension())
    .addOption(flags.size())
    .addOption(flags.field())
    .addOption(flags.json())
    .action(({ field = 'complex', ...options }: CommonFlags) => {
      const dimension = required(options.dimension, '-d, --dimension <d>');
      const size = required(options.size, '-n, --size <n>');
      const strongest = coherenceBound(dimension, size, { field });
      const bounds = coherenceBounds(dimension, size, { field });
      const lines = (bounds.length > 0 ? bounds : [strongest]).map(({ name, value }): Line => [
        name,
        `${value.toFixed(8)}${name === strongest.name ? '  (strongest)' : ''}`,
      ]);
      printResult(options.json, { dimension, size, field, ...strongest, bounds }, lines);
    });
}
