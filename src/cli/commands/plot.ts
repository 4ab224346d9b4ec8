import { type Command, InvalidArgumentError } from 'commander';
import { isRecord } from '../../core/checks.js';
import { malformed, parseJson } from '../../core/versioned.js';
import { looksLikeJson } from '../../io/json.js';
import { decodeText } from '../../io/text/decode.js';
import {
  plotBloch,
  plotConvergence,
  plotGram,
  plotGrid,
  plotOverlaps,
  plotShares,
} from '../../plot/index.js';
import { type CommonFlags, flags, UsageError } from '../arguments.js';
import { checkWritable, readBytes, writeAtomically } from '../files.js';
import { type InputFlags, loadFrame, withInput } from '../frame-files.js';
import { print } from '../terminal.js';

const VIEWS = ['overlaps', 'shares', 'gram', 'bloch', 'convergence'] as const;

type View = (typeof VIEWS)[number];
type PlotFlags = CommonFlags &
  InputFlags & { view: View[]; title?: string; samples?: number; out?: string };

function viewList(text: string): View[] {
  const views = text.split(',') as View[];
  if (views.every((view) => VIEWS.includes(view))) return views;
  throw new InvalidArgumentError(`Use one or more of ${VIEWS.join(', ')}, with commas between.`);
}

export function addPlot(program: Command): void {
  withInput(program.command('plot').description('draw a frame as SVG'))
    .option('--view <views>', `one or more of ${VIEWS.join(',')}`, viewList, ['overlaps'])
    .option('--title <text>', 'replaces the default title')
    .option('-o, --out <file>', 'the SVG file; default: standard output')
    .addOption(flags.field())
    .addOption(flags.samples())
    .addOption(flags.seed())
    .action(plot);
}

function historyIn(bytes: Uint8Array): number[] {
  const text = decodeText(bytes);
  const result = looksLikeJson(text) ? parseJson(text) : undefined;
  if (isRecord(result) && Array.isArray(result.history)) return result.history as number[];
  throw malformed(
    'The convergence view needs a file with the output of solve --json or thomson --json.',
  );
}

function plot(path: string, options: PlotFlags): void {
  const { view: views, out, field, samples, seed } = options;
  if (out !== undefined && /\.(png|jpe?g|pdf|gif|webp)$/i.test(out)) {
    throw new UsageError(`plots are SVG; give ${out} the extension .svg`);
  }
  if (out !== undefined) checkWritable(out);
  const bytes = readBytes(path);
  const frame = loadFrame(path, options, bytes);
  const title = views.length === 1 ? options.title : undefined;
  const draw: Record<View, () => string> = {
    overlaps: () => plotOverlaps(frame, { title, field }),
    shares: () => plotShares(frame, { title, field, samples, seed }),
    gram: () => plotGram(frame, { title }),
    bloch: () => plotBloch(frame, { title }),
    convergence: () => plotConvergence(historyIn(bytes), { title }),
  };
  const panels = views.map((view) => draw[view]());
  const svg = panels.length === 1 ? panels[0] : plotGrid(panels, { title: options.title });
  if (out === undefined) print(svg);
  else writeAtomically(out, `${svg}\n`);
}
