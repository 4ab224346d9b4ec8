import type { BoundName, CoherenceBound } from '../bounds/coherence-bounds.js';
import { resolveDomain } from '../constraints/domain.js';
import { acos } from '../core/elementary.js';
import type { Frame } from '../core/frame.js';
import type { Field, Shape, Space } from '../core/shape.js';
import { runSteps } from '../core/steps.js';
import { coherenceIn } from '../energy/score.js';
import type { GeometryName } from '../geometry/geometry.js';
import { kindOf } from '../metrics/kind.js';
import { resolveTolerance } from '../metrics/overlaps.js';
import type { PackingResult } from '../problems/find-packing.js';
import type { SphericalCode } from '../problems/find-spherical-code.js';
import type { SubspacePacking } from '../problems/find-subspace-packing.js';
import type { Line } from './terminal.js';

// What the commands say about any frame, points or subspaces.

export interface Summary {
  fields: object;
  lines: Line[];
}

/** Naming a frame's kind takes several passes over its pairs and coordinates. */
const MOST_RECOGNISED_WORK = 2e9;

export function summarize(
  frame: Frame,
  { field, geometry }: { field?: Field; geometry?: string },
  found?: Pick<PackingResult, 'coherence' | 'lowerBound' | 'boundName'>,
): Summary {
  const { dimension, size } = frame;
  const domain = resolveDomain({ dimension, size, field, geometry: geometry as GeometryName });
  const { value: lowerBound, name: boundName } = found
    ? { value: found.lowerBound, name: found.boundName }
    : domain.geometry.bound(domain);
  const largest = found?.coherence ?? runSteps(coherenceIn(frame, domain));
  const fields = { dimension, size, field: domain.field, lowerBound, boundName };
  if (domain.geometry.signed) {
    const code = { ...fields, geometry, maxCosine: largest, minAngle: acos(largest) };
    return { fields: code, lines: codeLines(code) };
  }
  const kind =
    dimension * size * (size + dimension) <= MOST_RECOGNISED_WORK
      ? kindOf(frame, domain.field, resolveTolerance({}))
      : 'frame';
  return {
    fields: { ...fields, coherence: largest },
    lines: coherenceLines(domain, largest, { value: lowerBound, name: boundName }, kind),
  };
}

function spaceName({ dimension, field }: Omit<Space, 'size'>): string {
  return `${field === 'real' ? 'R' : 'C'}^${dimension}`;
}

function boundLines(side: string, value: number, name: BoundName, gap: number): Line[] {
  return [
    [`${side} bound`, `${value.toFixed(8)} (${name})`],
    ['gap', Math.max(0, gap).toExponential(1)],
  ];
}

export function coherenceLines(
  space: Space,
  coherence: number,
  bound: CoherenceBound,
  kind: string,
): Line[] {
  const name = kind.endsWith('-design') ? `projective ${kind}` : kind;
  return [
    ['frame', `${space.size} vectors in ${spaceName(space)}${name === 'frame' ? '' : `: ${name}`}`],
    ['coherence', coherence.toFixed(8)],
    ...boundLines('lower', bound.value, bound.name, coherence - bound.value),
  ];
}

export function codeLines(
  code: Shape & Pick<SphericalCode, 'maxCosine' | 'minAngle' | 'lowerBound' | 'boundName'>,
): Line[] {
  return [
    ['points', `${code.size} in R^${code.dimension}`],
    ['largest cosine', code.maxCosine.toFixed(8)],
    ['least angle', `${((180 / Math.PI) * code.minAngle).toFixed(6)}°`],
    ...boundLines('lower', code.lowerBound, code.boundName, code.maxCosine - code.lowerBound),
  ];
}

export function subspaceLines(
  packing: Space & { rank: number } & Omit<SubspacePacking, 'subspaces'>,
): Line[] {
  return [
    ['subspaces', `${packing.size} of rank ${packing.rank} in ${spaceName(packing)}`],
    ['squared chordal', packing.squaredChordal.toFixed(8)],
    ...boundLines(
      'upper',
      packing.upperBound,
      packing.boundName,
      packing.upperBound - packing.squaredChordal,
    ),
  ];
}
