// The stages of a descent on an energy with corners, as plain data. Each rounds the corners over
// a smaller width than the last. Widths here are shares of the spacing of the vectors.

import type { Domain } from '../constraints/domain.js';
import { log, pow } from '../core/elementary.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import { hasCorners } from '../energy/kernel-energy.js';

/** From one width to the next. A larger factor has fewer stages, each of which starts further from its minimum. */
const NARROWING = 3;
/** The usual first width, which lets the vectors rearrange. */
const USUAL_WIDTH = 0.3;
/** From this share of the usual first width, a frame stays in its basin. */
export const WHOLE_WIDTH = 3e-3;
/** Below this width the frame hardly moves, and the slopes of its corners are left as they are. */
const SETTLED_WIDTH = 2e-3;
/** Below this, rounding hides what another stage would gain. */
const LEAST_WIDTH = 1e-9;
/** A descent that ends at a smaller width is after the last digits, not a ranking. */
const FINE_WIDTH = 1e-5;
/** A stage ends this near its minimum, as a share of its width. The finer one follows flat valleys too. */
const STAGE_TOLERANCE = { ranking: 1e-2, fine: 1e-3 };
/** Sharp corners are ill-conditioned, so L-BFGS remembers more steps, as long as they take no more doubles than this. */
const MEMORY = { most: 32, doubles: 1.6e7 };

/** The least that L-BFGS should remember. */
export function cornerMemory(energy: EnergyFunction, domain: Domain): number {
  const fits = Math.floor(MEMORY.doubles / (4 * domain.dimension * domain.size));
  return hasCorners(energy, domain) ? Math.max(1, Math.min(MEMORY.most, fits)) : 1;
}

export interface SharpeningStage {
  /** As a distance. */
  width: number;
  tolerance: number;
  /** Whether the slopes of the corners are measured anew. */
  measures: boolean;
  /** Whether it takes multipliers from the last stage. Unequal ones on sorted eigenvalues leave a kink where two cross, so a fine descent drops them once it has settled. */
  learns: boolean;
  /** Of the iterations and the time that are left. */
  share: number;
}

interface SharpeningRequest {
  /** The first width, as a share of the usual one. */
  widthFactor: number;
  /** The last width. */
  tolerance: number;
}

export function planSharpening(
  domain: Domain,
  { widthFactor, tolerance }: SharpeningRequest,
): SharpeningStage[] {
  const spacing = pow(domain.size, -1 / Math.max(1, domain.geometry.tangentDimension(domain)));
  const [first, last] = [widthFactor * USUAL_WIDTH, Math.max(LEAST_WIDTH, tolerance)];
  const isFine = last < FINE_WIDTH;
  const count = 1 + Math.max(1, Math.ceil(log(first / last) / log(NARROWING)));
  return Array.from({ length: count }, (_, k) => {
    const width = first / pow(NARROWING, k);
    const moves = width > SETTLED_WIDTH;
    const follows = isFine && width > FINE_WIDTH;
    return {
      width: width * spacing,
      tolerance: STAGE_TOLERANCE[follows ? 'fine' : 'ranking'] * width * spacing,
      measures: k === 0 || moves,
      learns: k > 0 && (moves || !isFine),
      share: Math.min(1, 2 / (count - k + 1)),
    };
  });
}
