import * as o from 'orthoframe';

export interface Problem {
  dimension: number;
  size: number;
  geometry: string;
  constraint: string;
  energy: string;
  exponent?: number;
  seed: number;
}

const PACKING_MS = 10_000;

function restrictionOf({ constraint, dimension }: Problem): o.ConstraintOptions {
  if (constraint === 'constant-modulus') return { constraint: new o.ConstantModulus() };
  if (constraint === 'non-negative') return { constraint: new o.NonNegative() };
  if (constraint === 'tight') return { constraint: new o.Tight() };
  if (constraint === 'fixed') return { fixed: o.mutuallyUnbiasedBases(dimension, 1) };
  if (constraint !== 'product') return {};
  const dimensions = Array.from({ length: Math.ceil(Math.log2(dimension)) }, () => 2);
  return { constraint: new o.ProductStates({ dimensions }) };
}

/** Runs a search that yields to the page, and shows each better frame. */
export function search(
  problem: Problem,
  signal: AbortSignal,
  show: (frame: o.Frame) => void,
): Promise<Pick<o.SearchResult, 'frame' | 'stopReason' | 'history' | 'descent'>> {
  const { dimension, size, seed, exponent, geometry } = problem;
  const common = { dimension, size, seed, ...restrictionOf(problem) };
  const field = geometry === 'complex' ? 'complex' : 'real';
  const follow = ({ frame }: { frame: o.Frame }): void => show(frame);
  if (problem.energy === 'coherence') {
    const options = { ...common, signal, timeLimitMs: PACKING_MS, onProgress: follow };
    return geometry === 'points'
      ? o.findSphericalCode(options)
      : o.findPacking({ ...options, field });
  }
  return new o.GeneticAlgorithm({
    ...common,
    field,
    geometry: geometry === 'points' ? 'points' : 'lines',
    energy:
      problem.energy === 'p-frame'
        ? new o.PFrameEnergy({ p: exponent ?? dimension })
        : new o.RieszEnergy({ s: exponent }),
    onImprovement: follow,
  }).runAsync({ signal });
}
