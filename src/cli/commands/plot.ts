import { type Command, InvalidArgumentError } from 'commander';
import { isRecord } from '../../core/checks.js';
import { isFrame, type Frame } from '../../core/frame.js';
import { malformed, parseJson } from '../../core/versioned.js';
import { decodeText } from '../../io/text/decode.js';
import { plotBloch } from '../../plot/bloch.js';
import { plotOverlaps, plotShares } from '../../plot/frame-plots.js';
import { plotGram } from '../../plot/gram.js';
import { plotGrid } from '../../plot/grid.js';
import { plotConvergence } from '../../plot/series.js';
import { flags, UsageError, type CommonFlags } from '../arguments.js';
import { checkWritable, readBytes } from '../files.js';
import { loadAnything, withInput, writeOut, type InputFlags } from '../frame-files.js';
import { labelsOption } from '../qasm-files.js';

const VIEWS = ['overlaps', 'shares', 'gram', 'bloch', 'convergence'] as const;

type View = (typeof VIEWS)[number];
type PlotFlags = CommonFlags &
  InputFlags & {
    view: View[];
    title?: string;
    samples?: number;
    out?: string;
    labels?: string[];
    fitScale?: boolean;
  };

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
    .addOption(flags.geometry())
    .addOption(labelsOption())
    .option('--fit-scale', 'in the gram view, spread the colours over the values that occur')
    .addOption(flags.samples())
    .addOption(flags.seed())
    .action(plot);
}

function historyIn(bytes: Uint8Array): { history: number[]; descent?: number[] } {
  const text = decodeText(bytes);
  const result = /^\s*\{\s*"/.test(text) ? parseJson(text) : undefined;
  if (isRecord(result) && Array.isArray(result.history)) return result as { history: number[] };
  throw malformed("The convergence view needs a file with the output of a search's --json.");
}

function plot(path: string, options: PlotFlags): void {
  const { view: views, out = '-', field, geometry, samples, seed, labels, fitScale } = options;
  if (/\.(png|jpe?g|pdf|gif|webp)$/i.test(out)) {
    throw new UsageError(`plots are SVG; give ${out} the extension .svg`);
  }
  if (labels && !views.includes('bloch') && !views.includes('gram')) {
    throw new UsageError('--labels needs --view bloch or gram');
  }
  if (fitScale && !views.includes('gram')) throw new UsageError('--fit-scale needs --view gram');
  if (out !== '-') checkWritable(out);
  const bytes = readBytes(path);
  const things = loadAnything(path, options, bytes);
  const linesOnly = (view: View): Frame => {
    if (isFrame(things) && (view === 'bloch' || geometry !== 'points')) return things;
    throw new UsageError(
      `the view ${view} cannot be combined with ${isFrame(things) ? 'points' : 'subspaces'}`,
    );
  };
  const title = views.length === 1 ? options.title : undefined;
  const draw: Record<View, () => string> = {
    overlaps: () => plotOverlaps(things, { title, field, geometry }),
    shares: () => plotShares(linesOnly('shares'), { title, field, samples, seed }),
    gram: () => plotGram(things, { title, geometry, labels, fitScale }),
    bloch: () => plotBloch(linesOnly('bloch'), { title, geometry, labels }),
    convergence: () => plotConvergence(historyIn(bytes), { title }),
  };
  const panels = views.map((view) => draw[view]());
  const svg = panels.length === 1 ? panels[0] : plotGrid(panels, { title: options.title });
  writeOut(out, `${svg}\n`);
}
