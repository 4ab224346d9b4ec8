import { checkChoice } from '../core/checks.js';
import { invalid } from '../core/errors.js';

/** Where a frame came from. */
export interface Provenance {
  /** `'removal'` means that vectors were taken from a larger frame, and the rest polished. */
  origin: 'search' | 'construction' | 'removal';
  /** The exact frame that the result is, or was made from, such as `'singer 6x31'`. */
  construction?: string;
}

export function labelOf({ origin, construction = '' }: Provenance): string {
  return `${origin}:${construction}`;
}

export function checkProvenance({ origin, construction }: Record<string, unknown>): Provenance {
  const named = typeof construction === 'string' && /^[\w -]{1,60}$/.test(construction);
  if (!named && construction !== undefined) {
    throw invalid('construction', 'a short name', construction);
  }
  return {
    origin: checkChoice('origin', origin, ['search', 'construction', 'removal']),
    ...(named && { construction }),
  };
}
