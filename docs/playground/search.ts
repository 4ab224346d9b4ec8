import * as o from 'orthoframe';
import { FORMULAS } from './formulas.js';

export interface Problem {
  dimension: number;
  size: number;
  geometry: string;
  constraint: string;
  energy: string;
  exponent?: number;
  seed: number;
}

/** A packing has no energy but its coherence. */
export interface Best {
  frame: o.Frame;
  energy?: number;
}

const SEARCH_MS = 10_000;

function restrictionOf({ constraint, dimension }: Problem): o.ConstraintOptions {
  if (constraint === 'constant-modulus') return { constraint: new o.ConstantModulus() };
  if (constraint === 'phases-2') return { constraint: new o.DiscretePhases({ count: 2 }) };
  if (constraint === 'phases-4') return { constraint: new o.DiscretePhases({ count: 4 }) };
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
  show: (best: Best) => void,
): Promise<Best & Pick<o.SearchResult, 'stopReason' | 'history' | 'descent'>> {
  const { dimension, size, seed, exponent, geometry } = problem;
  const common = { dimension, size, seed, ...restrictionOf(problem) };
  const field = geometry === 'complex' ? 'complex' : 'real';
  if (problem.energy === 'coherence') {
    const options = { ...common, signal, timeLimitMs: SEARCH_MS, onProgress: show };
    return geometry === 'points'
      ? o.findSphericalCode(options)
      : o.findPacking({ ...options, field });
  }
  const domain = {
    ...common,
    field,
    geometry: geometry === 'points' ? 'points' : 'lines',
  } as const;
  const formula = FORMULAS[problem.energy];
  if (formula) {
    return o.findMinimum({
      ...domain,
      energy: formula,
      signal,
      timeLimitMs: SEARCH_MS,
      onProgress: show,
    });
  }
  return new o.GeneticAlgorithm({
    ...domain,
    energy:
      problem.energy === 'p-frame'
        ? new o.PFrameEnergy({ p: exponent ?? dimension })
        : new o.RieszEnergy({ s: exponent }),
    onImprovement: show,
  }).runAsync({ signal });
}
