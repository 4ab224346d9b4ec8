// The search for the least closeness of the closest pair, which every kind of packing is.

import type { CoherenceBound } from '../bounds/coherence-bounds.js';
import { admitStart, type Domain, freeDomain } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import { harmonicVectors } from '../constructions/equiangular.js';
import { checkBoolean } from '../core/checks.js';
import { checkFits, checkFrame, dataOf, type Frame } from '../core/frame.js';
import { ENGINE, PAIR_WEIGHTS } from '../core/hidden.js';
import { range } from '../core/lists.js';
import { createRandom } from '../core/random.js';
import type { FieldOptions } from '../core/shape.js';
import { type Deadline, runSteps, runStepsAsync, type Steps } from '../core/steps.js';
import { largestDifference } from '../core/vectors.js';
import type { BuiltInEnergy } from '../energy/built-in.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import type { PairWeightOptions } from '../energy/pair-weights.js';
import { type Outcome, outcomeAt, relativeExcess, scoreOf } from '../energy/score.js';
import type { Progress, StopReason } from '../evolution/options.js';
import type { Settings } from '../evolution/settings.js';
import { resize } from '../evolution/strategies/operations.js';
import { ResizeMutation } from '../evolution/strategies/removal.js';
import type { Move } from '../evolution/strategies/strategy.js';
import { LINES } from '../geometry/lines.js';
import { isLarge } from '../local/pair-source.js';
import { trivialFrame } from '../local/start.js';
import { type PackingBounds, packingBounds } from './bounds.js';
import {
  givenDomain,
  LONG_SEARCH_KEYS,
  type LongSearchOptions,
  type LongSearchResult,
  type Recipe,
  runLongSearch,
} from './long-search.js';
import { packingOptions, screening } from './packing-recipe.js';
import { constructedStarts, type Start } from './packing-starts.js';
import { labelOf, type Provenance } from './provenance.js';

/** After this long without meeting a closed-form bound, the linear program is worth its time. */
const PROGRAM_AFTER_MS = 1000;

/** What every kind of packing takes. */
export interface PackingSearchOptions extends LongSearchOptions {
  /** `false` leaves exact constructions out, so that the answer comes from search alone. */
  constructions?: boolean;
}

/** What every kind of packing reports. */
export interface PackingSearchResult extends Provenance {
  /** Whether a bound is met, to 1e-11. */
  provedOptimal: boolean;
  generations: number;
  seed: number;
  /** `'target'` means that the bound was met. */
  stopReason: StopReason;
  /** The objective after each generation, and on the way down the first descent. */
  history: number[];
  descent: number[];
  /** What is doubtful but not wrong. */
  warnings: string[];
}

/** A packing as it stands, in the measure of its geometry. */
export interface Standing extends Omit<Outcome, 'energy'> {
  /** Of the closest of all pairs, without weights. */
  largest: number;
  bound: CoherenceBound;
  generation: number;
  elapsedMs: number;
}

export interface PackingRequest extends PackingSearchOptions, PairWeightOptions, FieldOptions {
  initialFrame?: Frame;
  stallGenerations?: number;
  onStanding?: (standing: Standing) => unknown;
  /** For reference states: what is saved with the search, and the choice of a frame at its end. */
  criterion?: string;
  choose?: (found: LongSearchResult) => Frame;
}

export const PACKING_KEYS = ['constructions', 'onProgress', ...LONG_SEARCH_KEYS] as const;

export async function searchPacking(
  domain: Domain,
  request: PackingRequest,
): Promise<{ standing: Standing; result: PackingSearchResult }> {
  const { onStanding, pairWeights, stallGenerations } = request;
  const began = performance.now();
  const initial = checkedStart(domain, request);
  const bounds = new Map<boolean, PackingBounds>();
  const boundsOf = (
    { domain: actual, energy }: Pick<Settings, 'domain' | 'energy'>,
    strong: boolean,
  ): PackingBounds => {
    if (!bounds.has(strong)) {
      bounds.set(
        strong,
        packingBounds(actual, { pairWeights: (energy as BuiltInEnergy)[PAIR_WEIGHTS] }, strong),
      );
    }
    return bounds.get(bounds.has(true) || strong)!;
  };
  const standingOf = (
    progress: Progress,
    settings: Pick<Settings, 'domain' | 'energy'>,
    strong: boolean,
  ): Standing => {
    const { frame, energy, objective = energy, parameters, generation } = progress;
    const weighted = (settings.energy as BuiltInEnergy)[PAIR_WEIGHTS];
    const largest = weighted
      ? scoreOf(new CoherenceEnergy(), frame, freeDomain(domain, domain.geometry)).energy
      : energy;
    const bound = boundsOf(settings, strong).whole;
    return {
      frame,
      objective,
      ...(parameters && { parameters }),
      largest,
      bound,
      generation,
      elapsedMs: performance.now() - began,
    };
  };
  let stopAsked = false;
  let reported = Infinity;
  const report = (progress: Progress, settings: Pick<Settings, 'domain' | 'energy'>): boolean => {
    const strong = progress.generation > 0 || performance.now() - began > PROGRAM_AFTER_MS;
    const { objective = progress.energy } = progress;
    const rounding =
      1e-12 * ((settings.energy as BuiltInEnergy)[PAIR_WEIGHTS] ? Math.abs(objective) : 1);
    if (objective <= reported + rounding) {
      stopAsked = onStanding?.(standingOf(progress, settings, strong)) === true || stopAsked;
    }
    reported = Math.min(reported, objective);
    return stopAsked || (progress.generation > 0 && objective <= boundsOf(settings, true).target);
  };
  const energy = new CoherenceEnergy({ pairWeights });
  const showStart = (frame: Frame): void => {
    if (onStanding) {
      report({ ...outcomeAt(frame, { domain, energy }), generation: 0 }, { domain, energy });
    }
  };
  const resumed =
    request.resume !== undefined && initial ? [runSteps(fitted(initial, domain))] : undefined;
  const found = await runLongSearch(
    {
      name: 'packing',
      domain,
      stallGenerations,
      criterion: request.criterion,
      given: {
        ...givenDomain(domain, request),
        energy: pairWeights && energy,
        initialFrames: resumed,
      },
      prepare: (deadline) =>
        runStepsAsync(recipeSteps(domain, request, deadline, showStart), deadline),
      report,
    },
    request,
  );
  const { generations, seed, history, descent, warnings, search } = found;
  const { settings } = search[ENGINE];
  const chosen = request.choose?.(found) ?? found.frame;
  const outcome = chosen === found.frame ? found : outcomeAt(chosen, settings);
  const hurried =
    found.stopReason === 'aborted' ||
    found.stopReason === 'timeLimit' ||
    found.stopReason === 'target';
  const standing = standingOf({ ...outcome, generation: generations }, settings, !hurried);
  const provedOptimal = standing.objective <= boundsOf(settings, !hurried).target;
  const stopReason =
    provedOptimal && found.stopReason === 'callback' && !stopAsked ? 'target' : found.stopReason;
  const name = domain.geometry.signed ? 'simplex' : 'basis vectors';
  const provenance: Provenance =
    stopReason === 'trivial' ? { origin: 'construction', construction: name } : found.provenance;
  if (request.resume !== undefined && request.constructions === false && provenance.construction) {
    warnings.push(
      'constructions: false has no effect on a checkpoint that already holds constructions.',
    );
  }
  if (initial) warnings.push(...lostStart(initial, standing, settings));
  return {
    standing,
    result: {
      provedOptimal,
      ...provenance,
      generations,
      seed,
      stopReason,
      history,
      descent,
      warnings,
    },
  };
}

/** A result is never worse than its start, unless a constraint had to move that. */
function lostStart(
  initial: Frame,
  { objective }: Standing,
  { domain, energy }: Settings,
): string[] {
  if (domain.constraint === FREE || initial.size !== domain.size) return [];
  const given = scoreOf(energy, initial, domain);
  if (relativeExcess(given, { energy: objective }) > -1e-6) return [];
  return [
    `initialFrame had to be moved to meet the constraint ${domain.constraint.name}, and the result is worse than it was.`,
  ];
}

function checkedStart(
  domain: Domain,
  { initialFrame, constructions = true }: PackingRequest,
): Frame | undefined {
  checkBoolean('constructions', constructions);
  if (initialFrame !== undefined) {
    checkFits('initialFrame', initialFrame, {
      ...domain,
      size: checkFrame(initialFrame, 'initialFrame').size,
    });
  }
  return initialFrame;
}

/** The first vectors of a frame of any size, with more in its holes if it is short. */
function fitted(frame: Frame, domain: Domain): Steps<Frame> {
  const kept = frame.size <= domain.size ? frame : frame.select(range(domain.size));
  return resize(kept, domain, createRandom(0));
}

export function* recipeSteps(
  domain: Domain,
  request: PackingRequest,
  deadline: Deadline,
  onFrame?: (frame: Frame) => void,
): Steps<Recipe> {
  const { size, geometry } = domain;
  const weights = { pairWeights: request.pairWeights };
  const { target } = packingBounds(domain, weights, false);
  const initial = checkedStart(domain, request);
  const provenance: Recipe['provenance'] = { removal: { origin: 'removal' } };
  const initialFrames: Frame[] = [];
  const moves: Move[] = [];
  const originOf = (start: Start): Provenance => ({
    origin:
      start.size > size ? 'removal' : start.name && start.size === size ? 'construction' : 'search',
    ...(start.name && { construction: start.name }),
  });
  const addFrame = (start: Start, frame: Frame): void => {
    const admitted = admitStart(domain, frame);
    // What had to be bent to meet the restrictions is no longer that construction.
    const intact = largestDifference(dataOf(admitted), dataOf(frame)) < 1e-12;
    provenance[`initial:${initialFrames.push(admitted) - 1}`] = intact
      ? originOf(start)
      : { origin: 'search' };
  };
  const addMove = (start: Start): void => {
    if (start.frame.size === size || !start.promising) return;
    const label = labelOf(originOf(start));
    provenance[label] = originOf(start);
    moves.push({
      label,
      mutation: new ResizeMutation({ frame: start.frame }),
      localOptimizer: screening(domain, 1, 64),
      weight: 0.5,
    });
  };
  if (initial) {
    const start = { frame: initial, size: initial.size, promising: true };
    addFrame(start, yield* fitted(initial, domain));
    addMove(start);
  }
  if ((request.constructions ?? true) && !trivialFrame(new CoherenceEnergy(weights), domain)) {
    const use = (start: Start): void => {
      addMove(start);
      // An exact frame with vectors added is no answer yet, so that is left to its move.
      if (start.size < size) return;
      addFrame(start, start.frame.select(range(size)));
      if (isLarge(domain)) onFrame?.(initialFrames[initialFrames.length - 1]);
    };
    const basis = geometry.optimum(domain);
    const flat =
      basis && geometry === LINES && domain.field === 'complex'
        ? harmonicVectors(domain.dimension, range(domain.dimension), size)
        : undefined;
    if (basis) {
      use({
        name: geometry.signed ? 'simplex' : 'basis vectors',
        frame: basis,
        size,
        promising: false,
      });
    }
    if (flat) use({ name: 'fourier basis', frame: flat, size, promising: false });
    if (!basis) yield* constructedStarts(domain, deadline, use);
  }
  return {
    options: { ...packingOptions(domain, weights, moves), initialFrames, targetEnergy: target },
    provenance,
  };
}
