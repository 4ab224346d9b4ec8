import type { Command } from 'commander';
import { weylHeisenbergOrbit } from '../../constructions/weyl-heisenberg.js';
import { writeFrame } from '../../io/write.js';
import { UsageError } from '../arguments.js';
import {
  type InputFlags,
  loadFrame,
  type OutputFlags,
  prepareOutput,
  withInput,
  withOutput,
} from '../frame-files.js';

export function addConvert(program: Command): void {
  const command = withInput(
    program.command('convert').description('write a frame in another format'),
  )
    .argument('[output]', 'the same as --out; default: standard output')
    .option('--orbit', 'the file holds a fiducial: write its Weyl–Heisenberg orbit');
  withOutput(command).action(
    (
      path: string,
      output: string | undefined,
      options: InputFlags & OutputFlags & { orbit?: boolean },
    ) => {
      if (output !== undefined && options.out !== undefined) {
        throw new UsageError('give the output once');
      }
      const { format, out = output } = options;
      const write = out === undefined ? undefined : prepareOutput({ out, format });
      const loaded = loadFrame(path, options);
      const frame = options.orbit ? weylHeisenbergOrbit(loaded) : loaded;
      if (write) write(frame);
      else process.stdout.write(writeFrame(frame, format ?? 'json'));
    },
  );
}
