// How evenly a frame covers its space, from Haar samples.
import { chartOf, freeDomain } from '../constraints/domain.js';
import { afterFixed } from '../constraints/fixed.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import { pow, square } from '../core/elementary.js';
import { checkFrame, type Frame, joinVectors, vectorsOf } from '../core/frame.js';
import { minBy, range, sum } from '../core/lists.js';
import { createRandom, gaussianEntries, type Random } from '../core/random.js';
import type { Field, FieldOptions } from '../core/shape.js';
import { forEachIndex, runSteps, type Steps } from '../core/steps.js';
import { dot, squaredNorm } from '../core/vectors.js';
import { deepestSamples, sampleSpace } from '../kernel/sampler.js';
import { stepsWithWorkspace } from '../kernel/workspace.js';
import { Minimax } from '../local/minimax/minimax.js';
import { PairSource } from '../local/pair-source.js';
import { planHoleDescent } from '../plan/descents.js';
import { resolveField } from './overlaps.js';

/** Options of the measures that sample the space. */
export interface SamplingOptions extends FieldOptions {
  /** Haar-random vectors to draw. They are streamed, so memory does not grow with the count. */
  samples?: number;
  /** Default 0, so that the same call gives the same answer. */
  seed?: number;
}

/** How the space is shared out among the vectors. */
export interface SpaceShares {
  /** For each vector, n times the probability that it is the nearest. The mean is 1. */
  shares: number[];
  /** The standard error of each share. */
  errors: number[];
  /** The standard error of a share of 1. A `standardDeviation` near it means that they are even. */
  samplingError: number;
  standardDeviation: number;
  /** The fourth central moment over the squared variance: 3 for a normal spread, 0 for none. */
  kurtosis: number;
  samples: number;
}

export interface Sampling {
  field: Field;
  samples: number;
  random: Random;
}

function resolveSampling(
  owner: string,
  frame: Frame,
  options: SamplingOptions,
  samples: number,
): Sampling {
  checkFrame(frame);
  checkOptions(owner, options, ['samples', 'seed', 'field']);
  return {
    field: resolveField(frame, options),
    samples: checkInteger('samples', options.samples ?? samples, 1),
    random: createRandom(options.seed ?? 0),
  };
}

/** The share of the space that is nearest to each vector. The default is a million samples. */
export function spaceShares(frame: Frame, options: SamplingOptions = {}): SpaceShares {
  return runSteps(sampleShares(frame, resolveSampling('spaceShares', frame, options, 1e6)));
}

export function* sampleShares(
  frame: Frame,
  { field, samples, random }: Sampling,
): Steps<SpaceShares> {
  const { size } = frame;
  const counts = new Float64Array(size);
  yield* sampleSpace(frame, field, samples, random, ({ nearest }) => {
    for (let k = 0; k < nearest.length; k++) counts[nearest[k]]++;
  });
  const shares = Array.from(counts, (count) => (size * count) / samples);
  const errorOf = (share: number): number => Math.sqrt((share * (size - share)) / samples);
  const moment = (order: number): number =>
    sum(shares.map((share) => pow(share - 1, order))) / size;
  const variance = moment(2);
  return {
    shares,
    errors: shares.map(errorOf),
    samplingError: errorOf(1),
    standardDeviation: Math.sqrt(variance),
    kurtosis: variance > 0 ? moment(4) / square(variance) : 0,
    samples,
  };
}

/**
 * The overlap of the frame with the point farthest from it: min over ψ of maxᵢ |⟨ψ, φᵢ⟩|. Larger is
 * more uniform. The deepest of the samples (100,000 by default) are each followed to the bottom of
 * their hole. The answer is exact unless all of them miss the deepest hole, and then too high.
 */
export function meshNorm(frame: Frame, options: SamplingOptions = {}): number {
  return runSteps(deepestHole(frame, resolveSampling('meshNorm', frame, options, 1e5)));
}

export function* deepestHole(frame: Frame, { field, samples, random }: Sampling): Steps<number> {
  if (frame.size < frame.dimension) return 0;
  // Holes multiply with size and dimension; the second limit keeps large frames to seconds.
  const entries = frame.size * frame.dimension;
  const starts = Math.ceil(Math.min(samples / 100, 16 + 2 * entries, 4 + 1e6 / entries));
  let lowest = 1;
  for (const start of yield* deepestSamples(frame, field, samples, starts, random)) {
    lowest = Math.min(lowest, yield* holeDepth(frame, field, start, lowest));
  }
  return lowest;
}

/** A minimax descent of one more vector, with the frame fixed. */
function holeDepth(frame: Frame, field: Field, start: Float64Array, cutoff: number): Steps<number> {
  return stepsWithWorkspace(function* (workspace) {
    const domain = {
      ...freeDomain({ dimension: frame.dimension, size: frame.size + 1, field }),
      fixed: frame,
    };
    const source = new PairSource(workspace, domain);
    const chart = yield* chartOf(source.dense, domain, afterFixed(frame, joinVectors([start])));
    const plan = planHoleDescent(source.dense.rows);
    const minimax = new Minimax(source, chart, plan, { cutoff: cutoff - 1e-9 });
    yield* minimax.run();
    return minimax.lowest;
  });
}

/** For real points: the deviation of their shares, and the least cosine of a sample to its nearest. */
export function* sampleSphere(
  frame: Frame,
  samples: number,
  seed: number,
): Steps<{ deviation: number; depth: number }> {
  const [random, points] = [createRandom(seed), vectorsOf(frame)];
  const shares = points.map(() => 0);
  let depth = 1;
  yield* forEachIndex(samples, 64 * frame.dimension * frame.size, () => {
    const sample = gaussianEntries(frame.dimension, 'real', random);
    const nearest = minBy(range(frame.size), (i) => -dot(points[i], sample));
    shares[nearest] += frame.size / samples;
    depth = Math.min(depth, dot(points[nearest], sample) / Math.sqrt(squaredNorm(sample)));
  });
  return {
    deviation: Math.sqrt(sum(shares.map((share) => square(share - 1))) / frame.size),
    depth,
  };
}
