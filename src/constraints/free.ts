import { FULLY_INVARIANT } from '../core/invariance.js';
import { IdentityChart } from './chart.js';
import type { Constraint } from './constraint.js';

/** No constraint. */
export const FREE: Constraint = {
  name: 'none',
  invariance: FULLY_INVARIANT,
  penalized: false,
  fit: ({ field }) => field,
  nearest: (frame) => frame,
  chart: (layout, frame) => new IdentityChart(layout, frame),
};
