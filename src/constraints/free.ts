import { CHART, FIT, INVARIANCE, NEAREST, TAKES_ORBITS } from '../core/hidden.js';
import { FULLY_INVARIANT } from '../core/invariance.js';
import { done } from '../core/steps.js';
import { IdentityChart } from './chart.js';
import type { Constraint } from './constraint.js';

/** No constraint. */
export const FREE: Constraint = {
  name: 'none',
  [Symbol.toStringTag]: 'Constraint',
  [INVARIANCE]: FULLY_INVARIANT,
  [TAKES_ORBITS]: true,
  [FIT]: ({ field }) => field,
  [NEAREST]: (frame) => done(frame),
  [CHART]: (layout, frame) => done(new IdentityChart(layout, frame)),
};
