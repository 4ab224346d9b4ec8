// The stages of a descent on an energy with corners, as plain data. Each rounds the corners over
// a smaller width than the last.

import type { Domain } from '../constraints/domain.js';

/** From one width to the next. A larger factor has fewer stages, each of which starts further from its minimum. */
export const NARROWING = 4;
/** The usual first width, as a share of the spacing of the vectors. It lets them rearrange. */
const USUAL_WIDTH = 0.3;
/** From this share of the usual first width, a frame stays in its basin. */
export const WHOLE_WIDTH = 1e-3;
/** Below this share of the spacing the frame hardly moves, and the slopes of its corners are left as they are. */
const LEAST_MEASURED = 3e-3;
/** Below this, rounding hides what another stage would gain. */
const LEAST_WIDTH = 1e-10;
/** A stage ends this near its minimum, as a share of its width. */
const STAGE_TOLERANCE = 0.01;

export interface SharpeningStage {
  width: number;
  tolerance: number;
  /** Whether the slopes of the corners are measured anew. */
  measures: boolean;
  /** Of the iterations and the time that are left. */
  share: number;
}

export interface SharpeningRequest {
  /** The first width, as a share of the usual one. A small one keeps the frame whole. */
  widthFactor: number;
  /** The last width. */
  tolerance: number;
}

export function planSharpening(
  domain: Domain,
  { widthFactor, tolerance }: SharpeningRequest,
): SharpeningStage[] {
  const spacing = domain.size ** (-1 / Math.max(1, domain.geometry.tangentDimension(domain)));
  const first = widthFactor * USUAL_WIDTH * spacing;
  const last = Math.max(LEAST_WIDTH, tolerance * spacing);
  const count = 1 + Math.max(1, Math.ceil(Math.log(first / last) / Math.log(NARROWING)));
  return Array.from({ length: count }, (_, k) => {
    const width = first / NARROWING ** k;
    return {
      width,
      tolerance: STAGE_TOLERANCE * width,
      measures: k === 0 || width > LEAST_MEASURED * spacing,
      share: Math.min(1, 2 / (count - k + 1)),
    };
  });
}
