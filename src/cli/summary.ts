import { coherenceBound } from '../bounds/coherence-bounds.js';
import type { Frame } from '../core/frame.js';
import type { Field } from '../core/shape.js';
import { kindOf } from '../metrics/kind.js';
import { coherence, resolveTolerance } from '../metrics/overlaps.js';
import { coherenceLines, type Line } from './terminal.js';

/** What the commands say about any frame that they have made. */
export function summarize(
  frame: Frame,
  field: Field = 'complex',
): { fields: object; lines: Line[] } {
  const { dimension, size } = frame;
  const bound = coherenceBound(dimension, size, { field });
  const largest = coherence(frame);
  return {
    fields: {
      dimension,
      size,
      field,
      coherence: largest,
      lowerBound: bound.value,
      boundName: bound.name,
    },
    lines: coherenceLines(
      { dimension, size, field },
      largest,
      bound,
      kindOf(frame, field, resolveTolerance({})),
    ),
  };
}
