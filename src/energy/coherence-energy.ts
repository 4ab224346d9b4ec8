import { describeAs } from '../core/description.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { largestOverlap } from '../kernel/pairs.js';
import { SmoothCoherenceEnergy } from './built-in.js';
import { EnergyFunction } from './energy-function.js';

/**
 * The coherence itself: the largest overlap. It has corners, where gradient methods stall, so
 * minimise it with {@link MinimaxOptimizer}.
 */
export class CoherenceEnergy extends EnergyFunction {
  constructor() {
    super();
    describeAs(this, CoherenceEnergy, 'CoherenceEnergy', {});
  }

  evaluate(frame: Frame): number {
    return largestOverlap(checkFrame(frame));
  }

  /** The gradient of the largest overlap; where several tie, their mean. */
  override gradient(frame: Frame): Float64Array {
    return new SmoothCoherenceEnergy({ p: 1e12 }).gradient(frame);
  }
}
