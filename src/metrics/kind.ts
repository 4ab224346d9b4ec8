import type { Frame } from '../core/frame.js';
import type { Field } from '../core/shape.js';
import { designStrength } from './designs.js';
import { coherence } from './overlaps.js';
import { recognizeEtf, recognizeMubs, recognizeSicPovm, recognizeTightFrame } from './recognize.js';

/** The most specific name that fits a frame, such as `SIC-POVM` or `3-design`. */
export function kindOf(frame: Frame, field: Field, tolerance: number): string {
  const options = { tolerance };
  if (frame.size <= frame.dimension && coherence(frame) <= tolerance) {
    return frame.size === frame.dimension ? 'orthonormal basis' : 'orthonormal set';
  }
  if (!recognizeTightFrame(frame, options).matches) return 'frame';
  if (recognizeSicPovm(frame, options).matches) return 'SIC-POVM';
  if (recognizeEtf(frame, options).matches) return 'ETF';
  const { matches, bases } = recognizeMubs(frame, options);
  if (matches) return `${bases.length} MUBs`;
  const strength = frame.dimension > 1 ? designStrength(frame, { field }) : 1;
  return strength > 1 ? `${strength}-design` : 'tight frame';
}
