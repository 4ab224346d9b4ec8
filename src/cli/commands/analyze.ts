import type { Command } from 'commander';
import { analyze, type Analysis } from '../../metrics/analyze.js';
import { DESIGN_TOLERANCE } from '../../metrics/designs.js';
import { recognizeFiducial } from '../../metrics/fiducial.js';
import { analyzeSphericalCode, analyzeSubspaces, type ClosestPairs } from '../../metrics/spread.js';
import { flags, positiveNumber, type CommonFlags } from '../arguments.js';
import { loadAnything, withInput, type InputFlags } from '../frame-files.js';
import { codeLines, coherenceLines, subspaceLines } from '../summary.js';
import { printResult, type Line } from '../terminal.js';

const MOST_LISTED_ANGLES = 6;

type AnalyzeFlags = CommonFlags &
  InputFlags & { samples?: number; tolerance?: number; fiducial?: boolean };

export function addAnalyze(program: Command): void {
  withInput(
    program.command('analyze').description('measure and recognise a frame, points or subspaces'),
  )
    .addOption(flags.geometry())
    .option('--fiducial', 'the file holds one vector: say whether its orbit is a SIC')
    .addOption(flags.samples())
    .addOption(flags.seed())
    .option('--tolerance <value>', 'for recognising; default: 1e-7', positiveNumber)
    .addOption(flags.json())
    .action(run);
}

function run(path: string, options: AnalyzeFlags): void {
  const { field, samples, seed, tolerance } = options;
  const things = loadAnything(path, options);
  if (Array.isArray(things)) {
    const real = things.every((basis) => basis.field === 'real');
    const analysis = analyzeSubspaces(things, {
      field: field ?? (real ? 'real' : 'complex'),
      tolerance,
    });
    printResult(options, analysis, [
      ...subspaceLines(analysis),
      ...pairLines(analysis),
      contactLine(analysis),
    ]);
  } else if (options.fiducial) {
    const found = recognizeFiducial(things, { tolerance });
    printResult(options, found, [
      ['SIC fiducial', found.matches ? 'yes' : 'no'],
      ['deviation', found.deviation.toExponential(1)],
    ]);
  } else if (options.geometry === 'points') {
    const analysis = analyzeSphericalCode(things, { tolerance });
    printResult(options, analysis, [
      ...codeLines(analysis),
      ...pairLines(analysis),
      contactLine(analysis),
      strengthLine(analysis.designStrength, 'spherical'),
    ]);
  } else {
    const analysis = analyze(things, { field, samples, seed, tolerance });
    printResult(options, analysis, linesOf(analysis));
  }
}

function strengthLine(strength: number, kind: string): Line {
  return ['design strength', `${strength} (${kind}, to ${DESIGN_TOLERANCE})`];
}

function pairLines({ closestPair: [i, j] = [0, 0] }: Pick<Analysis, 'closestPair'>): Line[] {
  return i === j ? [] : [['closest pair', `${i} and ${j}, counting from 0`]];
}

function contactLine({ contacts, loose, equidistant }: ClosestPairs): Line {
  return [
    'closest pairs',
    equidistant ? `all ${contacts}` : `${contacts}, and ${loose} members in none`,
  ];
}

function linesOf(analysis: Analysis): Line[] {
  const { angles, angleCount, frameBounds, shares, sphericalDesignStrength: spherical } = analysis;
  const asPoints: Line[] = spherical
    ? [['as points', `a spherical ${spherical}-design; see --geometry points`]]
    : [];
  const listed = angles.map(({ overlap, count }) => `${overlap.toFixed(6)} ×${count}`).join(', ');
  return [
    ...coherenceLines(
      analysis,
      analysis.coherence,
      { value: analysis.lowerBound, name: analysis.boundName },
      analysis.kind,
    ),
    ...pairLines(analysis),
    ['frame bounds', `${frameBounds.lower.toFixed(8)} to ${frameBounds.upper.toFixed(8)}`],
    ['looseness', analysis.looseness.toExponential(1)],
    strengthLine(analysis.designStrength, `${analysis.field} projective`),
    ...asPoints,
    ['overlaps', angleCount > MOST_LISTED_ANGLES ? `${angleCount} distinct` : listed || 'none'],
    ['mesh norm', analysis.meshNorm.toFixed(6)],
    [
      'shares',
      `deviation ${shares.standardDeviation.toFixed(4)} (sampling error ${shares.samplingError.toFixed(4)}), kurtosis ${shares.kurtosis.toFixed(2)}`,
    ],
  ];
}
