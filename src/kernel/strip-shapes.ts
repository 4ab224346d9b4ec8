import { type CyclicShape, CyclicStrips } from './cyclic-strips.js';
import { type DenseShape, DenseStrips } from './dense-strips.js';
import type { Strips } from './strips.js';
import type { Workspace } from './workspace.js';

/** What another thread must know to do the same arithmetic. */
export type StripShape = DenseShape | CyclicShape;

export function stripsOf(workspace: Workspace, shape: StripShape): Strips<StripShape> {
  if (shape.kind === 'cyclic') return new CyclicStrips(workspace, shape);
  return new DenseStrips(workspace, shape);
}
