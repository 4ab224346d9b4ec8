import { type BoundName, coherenceBound } from '../bounds/coherence-bounds.js';
import { checkBoolean, checkCallback, checkOptions } from '../core/checks.js';
import { checkFits, checkFrame, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { createRandom } from '../core/random.js';
import type { FieldOptions, Shape, Space } from '../core/shape.js';
import { runStepsAsync, type Steps } from '../core/steps.js';
import type { StopReason } from '../evolution/options.js';
import { resolveSpace } from '../evolution/settings.js';
import { resize } from '../evolution/strategies/geometry.js';
import { ResizeMutation } from '../evolution/strategies/removal.js';
import { isTrivial } from '../local/start.js';
import {
  LONG_SEARCH_KEYS,
  type LongSearchOptions,
  runLongSearch,
  type Setup,
} from './long-search.js';
import { packingRecipe, screening } from './packing-recipe.js';
import { constructedStarts, type Start } from './packing-starts.js';

/** A frame this close to a bound has met it. */
export const BOUND_TOLERANCE = 1e-11;

/** The best packing so far. */
export interface PackingProgress {
  frame: Frame;
  coherence: number;
  lowerBound: number;
  /** Generations completed. */
  generation: number;
  elapsedMs: number;
}

/** Options of {@link findPacking}. */
export interface PackingOptions extends Shape, FieldOptions, LongSearchOptions {
  /** `false` leaves exact constructions out, so that the answer comes from search alone. */
  constructions?: boolean;
  /**
   * A frame to improve on; the result is never worse. One of another size has vectors removed or
   * added.
   */
  initialFrame?: Frame;
  /** Called at each improvement and after each generation. Return `true` to stop. */
  onProgress?: (progress: PackingProgress) => unknown;
}

/** The outcome of {@link findPacking}. */
export interface PackingResult {
  frame: Frame;
  coherence: number;
  /** The strongest lower bound on the coherence. */
  lowerBound: number;
  boundName: BoundName;
  /** Whether the coherence meets `lowerBound`, to 1e-11. */
  provedOptimal: boolean;
  /** `'removal'` means that vectors were taken from a larger frame, and the rest polished. */
  origin: 'search' | 'construction' | 'removal';
  /** The exact frame that the result is, or was made from, such as `'singer 6x31'`. */
  construction?: string;
  generations: number;
  seed: number;
  /** `'target'` means that the bound was met. */
  stopReason: StopReason;
}

/**
 * Finds n lines in dimension d with the least coherence it can. It stops when its budget is spent,
 * or at once when a lower bound is met.
 */
export async function findPacking(options: PackingOptions): Promise<PackingResult> {
  checkOptions('findPacking', options, [
    'dimension',
    'size',
    'field',
    'constructions',
    'initialFrame',
    'onProgress',
    ...LONG_SEARCH_KEYS,
  ]);
  const space = resolveSpace(options);
  const { initialFrame, onProgress } = options;
  const construct =
    checkBoolean('constructions', options.constructions ?? true) && !isTrivial(space);
  checkCallback('onProgress', onProgress);
  if (initialFrame !== undefined) {
    checkFits('initialFrame', initialFrame, {
      ...space,
      size: checkFrame(initialFrame, 'initialFrame').size,
    });
  }
  const bound = coherenceBound(space.dimension, space.size, { field: space.field });
  const lowerBound = bound.value;

  const { frame, energy, source, generations, seed, stopReason } = await runLongSearch(
    {
      name: 'packing',
      space,
      async prepare(deadline) {
        const exact = construct
          ? await runStepsAsync(constructedStarts(space, lowerBound), deadline)
          : [];
        const given = initialFrame ? [{ name: '', frame: initialFrame }] : [];
        return runStepsAsync(setUp(space, [...given, ...exact], lowerBound), deadline);
      },
      report: ({ frame, energy: coherence, generation }, elapsedMs) =>
        onProgress?.({ frame, coherence, lowerBound, generation, elapsedMs }),
    },
    options,
  );
  const label = stopReason === 'trivial' ? 'construction:basis vectors' : source;
  const [kind, construction] = label.split(':');
  return {
    frame,
    coherence: energy,
    lowerBound,
    boundName: bound.name,
    provedOptimal: energy <= lowerBound + BOUND_TOLERANCE,
    origin: kind === 'construction' || kind === 'removal' ? kind : 'search',
    ...(construction && { construction }),
    generations,
    seed,
    stopReason,
  };
}

/** Labels read `origin:construction`, and travel with each frame through the search. */
function* setUp(space: Space, starts: Start[], lowerBound: number): Steps<Setup> {
  const label = ({ name, frame }: Start): string => {
    if (frame.size > space.size) return `removal:${name}`;
    return `${name && frame.size === space.size ? 'construction' : 'search'}:${name}`;
  };
  const moves = starts
    .filter(({ frame }) => frame.size !== space.size)
    .map((start) => ({
      label: label(start),
      mutation: new ResizeMutation({ frame: start.frame }),
      localOptimizer: screening(space, 1, 64),
      weight: 0.5,
    }));
  // An exact frame with vectors added is no answer yet, so that is left to its move.
  const ready = starts.filter(({ name, frame }) => frame.size >= space.size || !name);
  const initialFrames: Frame[] = [];
  for (const { frame } of ready) {
    const kept = frame.select(range(Math.min(frame.size, space.size)));
    initialFrames.push(yield* resize(kept, space.size, space.field, createRandom(0)));
  }
  const options = {
    ...packingRecipe(space, moves),
    initialFrames,
    targetEnergy: lowerBound + BOUND_TOLERANCE,
  };
  return { options, starts: ready.map(label) };
}
