import type { Command } from 'commander';
import { type Analysis, analyze } from '../../metrics/analyze.js';
import { type CommonFlags, flags, positiveNumber } from '../arguments.js';
import { type InputFlags, loadFrame, withInput } from '../frame-files.js';
import { coherenceLines, type Line, printResult } from '../terminal.js';

const MOST_LISTED_ANGLES = 6;

type AnalyzeFlags = CommonFlags & InputFlags & { samples?: number; tolerance?: number };

export function addAnalyze(program: Command): void {
  withInput(program.command('analyze').description('measure and recognise a frame'))
    .addOption(flags.field())
    .addOption(flags.samples())
    .addOption(flags.seed())
    .option('--tolerance <value>', 'for recognising; default: 1e-7', positiveNumber)
    .addOption(flags.json())
    .action((path: string, options: AnalyzeFlags) => {
      const { field, samples, seed, tolerance } = options;
      const analysis = analyze(loadFrame(path, options), { field, samples, seed, tolerance });
      printResult(options.json, analysis, linesOf(analysis));
    });
}

function linesOf(analysis: Analysis): Line[] {
  const { angles, angleCount, frameBounds, shares } = analysis;
  const listed = angles.map(({ overlap, count }) => `${overlap.toFixed(6)} ×${count}`).join(', ');
  return [
    ...coherenceLines(
      analysis,
      analysis.coherence,
      { value: analysis.lowerBound, name: analysis.boundName },
      analysis.kind,
    ),
    ['frame bounds', `${frameBounds.lower.toFixed(8)} to ${frameBounds.upper.toFixed(8)}`],
    ['looseness', analysis.looseness.toExponential(1)],
    ['design strength', `${analysis.designStrength} (to ${analysis.designTolerance})`],
    ['overlaps', angleCount > MOST_LISTED_ANGLES ? `${angleCount} distinct` : listed || 'none'],
    ['mesh norm', analysis.meshNorm.toFixed(6)],
    [
      'shares',
      `deviation ${shares.standardDeviation.toFixed(4)} (sampling error ${shares.samplingError.toFixed(4)}), kurtosis ${shares.kurtosis.toFixed(2)}`,
    ],
  ];
}
