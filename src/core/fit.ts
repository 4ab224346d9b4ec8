// Whether a frame belongs to a space.

import { OrthoframeError, show } from './errors.js';
import { type Frame, isFrame } from './frame.js';
import type { Space } from './shape.js';

/** Says how `value` fails to be a frame of the space, or nothing if it is one. */
export function misfit(value: unknown, { dimension, size, field }: Space): string | undefined {
  if (!isFrame(value)) return `${show(value)}, not a Frame`;
  if (value.dimension !== dimension || value.size !== size) {
    return `a ${value.dimension}×${value.size} frame, not ${dimension}×${size}`;
  }
  if (field === 'real' && value.field !== 'real') return 'a complex frame, but field is "real"';
  return undefined;
}

export function checkFits(name: string, frame: Frame, space: Space): void {
  const problem = misfit(frame, space);
  if (problem) throw new OrthoframeError('INVALID_ARGUMENT', `${name} is ${problem}.`);
}
