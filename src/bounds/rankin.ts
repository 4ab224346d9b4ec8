// Rankin's bounds, for points and for subspaces.

import type { Field } from '../core/shape.js';
import { type CoherenceBound, crowdingSize } from './coherence-bounds.js';

/** A lower bound on the largest cosine of n points on the sphere in ℝᵈ. */
export function cosineBound(d: number, n: number): CoherenceBound {
  if (n === 1) return { value: -1, name: 'trivial' };
  if (n <= d + 1) return { value: -1 / (n - 1), name: 'simplex' };
  return d === 1 ? { value: 1, name: 'trivial' } : { value: 0, name: 'orthoplex' };
}

/** An upper bound on the least squared chordal distance of n subspaces of rank r in dimension d. */
export function chordalBound(d: number, r: number, n: number, field: Field): CoherenceBound {
  if (n === 1) return { value: r, name: 'trivial' };
  const orthoplex = (r * (d - r)) / d;
  if (n > crowdingSize(d, field === 'real')) return { value: orthoplex, name: 'orthoplex' };
  const [simplex, most] = [(orthoplex * n) / (n - 1), Math.min(r, d - r)];
  return simplex < most ? { value: simplex, name: 'simplex' } : { value: most, name: 'trivial' };
}
