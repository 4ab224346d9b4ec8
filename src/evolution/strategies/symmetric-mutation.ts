import type { Domain } from '../../constraints/domain.js';
import { FREE } from '../../constraints/free.js';
import { randomGenerators, weylHeisenbergGenerators } from '../../constraints/orbits/groups.js';
import { OrbitChart } from '../../constraints/orbits/orbit-chart.js';
import { Action, type Orbit } from '../../constraints/orbits/orbits.js';
import { checkChoice, checkInteger, checkNumber, checkOptions } from '../../core/checks.js';
import { type CyclicGroup, frameOfOrbits } from '../../core/cyclic.js';
import { square } from '../../core/elementary.js';
import type { Frame } from '../../core/frame.js';
import { BREED, OPTIONS, TAKES_ANY_PAIRS, WITH_MULTIPLICITIES } from '../../core/hidden.js';
import { range, sum } from '../../core/lists.js';
import { drawnFrame, jitter } from '../../core/make-frame.js';
import type { Random } from '../../core/random.js';
import { done, type Steps } from '../../core/steps.js';
import { squaredNorm } from '../../core/vectors.js';
import {
  energyInvariance,
  isCoherence,
  objectiveOf,
  runsOnKernel,
} from '../../energy/kernel-energy.js';
import type { Goal } from '../../energy/score.js';
import type { Address } from '../../kernel/kernel.js';
import type { PairWeights } from '../../kernel/weighted-pairs.js';
import { stepsWithWorkspace } from '../../kernel/workspace.js';
import { CyclicSource } from '../../local/cyclic-source.js';
import { Minimax, type MinimaxControls } from '../../local/minimax/minimax.js';
import { PairSource } from '../../local/pair-source.js';
import { lbfgs } from '../../local/smooth/gradient-descent.js';
import { Sharpening } from '../../local/smooth/sharpening.js';
import { suitsOrbits } from '../../plan/cyclic.js';
import { planOrbitDescent, planTrials } from '../../plan/descents.js';
import { planSharpening } from '../../plan/sharpening.js';
import { resize } from './operations.js';
import { type BreedingContext, SteppedMutation, unconstrained } from './strategy.js';

/** A large group leaves at most about this many orbits. */
const FEW_ORBITS = 9;
const GROUP_ATTEMPTS = 20;
/** Enough to leave a symmetric saddle, and too little to leave a basin. */
export const SYMMETRY_BREAKING = 0.002;
/** The last trials evolve the best so far within its group: those in this last part of their time. */
const EVOLVING_TIME = 0.4;

interface Trial {
  frame: Frame;
  value: number;
  orbits: Orbit[];
  /** Of each representative, in the basis of its orbit. */
  coefficients: number[][];
}

/** Options of {@link SymmetricMutation}. */
export interface SymmetricMutationOptions {
  /** Symmetric frames to try; the best becomes the child. Default 6. */
  trials?: number;
  /** The most vectors to build and then remove, as a share of the size. Default 0. */
  surplus?: number;
  /**
   * `'weyl-heisenberg'` takes whole orbits of d² shifts and modulations, in a complex search. The
   * default, `'random'`, draws a group for each trial, and `'large'` one that leaves only a few orbits.
   */
  group?: 'random' | 'large' | 'weyl-heisenberg';
}

/**
 * Ignores the parent. Draws symmetry groups, minimises over the frames that each leaves invariant,
 * and evolves the best within its group. Symmetric optima often have basins too small to hit by
 * chance, and a descent among them costs only the pairs of the representatives.
 */
export class SymmetricMutation extends SteppedMutation<Required<SymmetricMutationOptions>> {
  constructor(options: SymmetricMutationOptions = {}) {
    checkOptions('SymmetricMutation', options, ['trials', 'surplus', 'group']);
    super('SymmetricMutation', {
      trials: checkInteger('trials', options.trials ?? 6, 1),
      surplus: checkNumber('surplus', options.surplus ?? 0, 0, 10),
      group: checkChoice('group', options.group ?? 'random', [
        'random',
        'large',
        'weyl-heisenberg',
      ]),
    });
  }

  /** @internal */
  *[BREED](parent: Frame, random: Random, context: BreedingContext): Steps<Frame> {
    const { trials, surplus, group } = this[OPTIONS];
    const { energy, pace, watch } = context;
    const domain = unconstrained(parent, context);
    const { size, field } = domain;
    // An energy that asks which vector it sees knows no vectors beyond the size.
    const anySize = isCoherence(energy) || energyInvariance(energy, domain.geometry).reordering;
    const most = size + Math.ceil((anySize ? surplus : 0) * size);
    const modulations = group === 'weyl-heisenberg' ? modulationsOf(domain, context) : undefined;
    const { feasible, timeShare } = planTrials(
      domain,
      modulations ? most / domain.dimension : most,
    );
    const time = timeShare ? pace?.slice(timeShare) : undefined;
    const whole =
      feasible && group === 'weyl-heisenberg'
        ? yield* weylHeisenbergOrbits(domain, most, random, modulations)
        : undefined;
    const leastOrder = group === 'large' ? Math.max(3, size / FEW_ORBITS) : 2;
    let best: Trial | undefined;
    for (let k = 0; feasible && k < trials && time?.remainingMs !== 0; k++) {
      yield;
      const late = group === 'large' ? k >= 0.85 * trials : square(k + 1) >= 4 * trials;
      const evolves = late || (whole && k % 2) || (time && time.shareLeft < EVOLVING_TIME);
      const kept = evolves ? best : undefined;
      const orbits = kept?.orbits ?? whole ?? (yield* drawOrbits(domain, most, leastOrder, random));
      if (!orbits) continue;
      const start = kept
        ? varied(kept.coefficients, random)
        : orbits.map(({ basis }) => randomUnit(basis.length, random));
      const controls = { cutoff: best?.value ?? Infinity, pace: time };
      const cyclic = whole && modulations;
      const trial: Trial = yield* descend(
        orbits,
        start,
        { domain, energy, cyclic },
        controls,
        random,
      );
      if (!best || trial.value < best.value) best = trial;
      const { frame } = best;
      if (watch) yield* watch(() => done(cyclic ? frame : frame.select(range(size))));
    }
    // Its symmetry is kept, since that makes all else cheap.
    if (best && whole && modulations) return best.frame;
    const frame = yield* resize(best?.frame ?? (yield* drawnFrame(domain, random)), domain, random);
    return yield* jitter(frame, SYMMETRY_BREAKING, field, random);
  }
}

function* drawOrbits(
  domain: Domain,
  most: number,
  leastOrder: number,
  random: Random,
): Steps<Orbit[] | undefined> {
  for (let attempt = 0; attempt < GROUP_ATTEMPTS; attempt++) {
    const orbits = yield* new Action(randomGenerators(domain, random), domain, random).randomOrbits(
      most,
      leastOrder,
    );
    if (orbits) return orbits;
    if (attempt % 4 === 3) yield;
  }
  return undefined;
}

/** Among many lines, the modulations are left to a Fourier transform, and only the shifts are written out. */
function modulationsOf(
  free: Domain,
  { domain = free, energy }: BreedingContext,
): CyclicGroup | undefined {
  const { dimension, field, constraint } = domain;
  const suits =
    field === 'complex' &&
    constraint === FREE &&
    isCoherence(energy) &&
    suitsOrbits({ domain, energy });
  return suits ? { order: dimension, field, frequencies: range(dimension) } : undefined;
}

function* weylHeisenbergOrbits(
  domain: Domain,
  most: number,
  random: Random,
  modulations?: CyclicGroup,
): Steps<Orbit[] | undefined> {
  const d = domain.dimension / domain.geometry.rank;
  const count = Math.ceil(domain.size / square(d));
  if (domain.field === 'real' || count * square(d) > most) return undefined;
  const generators = weylHeisenbergGenerators(d).slice(0, modulations ? 1 : 2);
  const orbit = yield* new Action(generators, domain, random).genericOrbit(most);
  return orbit && range(count).map(() => orbit);
}

function randomUnit(length: number, random: Random): number[] {
  // The other end of an axis may belong to another orbit.
  if (length === 1) return [1];
  const vector = range(length).map(() => random.normal());
  const norm = Math.sqrt(squaredNorm(vector));
  return vector.map((entry) => entry / norm);
}

/** One or two orbits are drawn afresh, or all of them. */
function varied(coefficients: number[][], random: Random): number[][] {
  const all = random.uniform() < 1 / Math.sqrt(coefficients.length);
  const chosen = range(2).map(() => random.integer(coefficients.length));
  return coefficients.map((old, k) =>
    all || chosen.includes(k) ? randomUnit(old.length, random) : old,
  );
}

function firstOrbits(representatives: Frame, group: CyclicGroup, size: number): Frame {
  const kept = representatives.select(range(Math.ceil(size / group.order)));
  return frameOfOrbits({ group, representatives: kept, size });
}

function descend(
  orbits: Orbit[],
  start: number[][],
  { domain: free, energy, cyclic }: Goal & { cyclic?: CyclicGroup },
  controls: MinimaxControls,
  random: Random,
): Steps<Trial> {
  const sizes = orbits.map(({ keys }) => keys.length);
  const domain = { ...free, size: sum(sizes) * (cyclic?.order ?? 1) };
  const { geometry } = domain;
  return stepsWithWorkspace(function* (workspace) {
    // Every pair is an image of one with a representative, so only their rows are needed.
    const multiplicity: PairWeights = (i, j) => (sizes[i] + (sizes[j] ?? 0)) / 2;
    const counted =
      runsOnKernel(energy) && energy[TAKES_ANY_PAIRS]()
        ? energy[WITH_MULTIPLICITIES](multiplicity)
        : undefined;
    const leading = counted || isCoherence(energy) ? orbits.length : domain.size;
    const source = cyclic
      ? new CyclicSource(workspace, domain, cyclic, { leading })
      : new PairSource(workspace, domain, { leading });
    const chart = yield* OrbitChart.of(source.dense, orbits);
    workspace.heap.set(start.flat(), chart.parameters);
    const trialAt = (parameters: Address, value: number): Trial => {
      const values = [...workspace.view(parameters, chart.length)];
      const coefficients = start.map(({ length }) => values.splice(0, length));
      const frame = source.dense.readFrame(chart.expand(parameters));
      return {
        orbits,
        value,
        coefficients,
        frame: cyclic ? firstOrbits(frame, cyclic, free.size) : frame,
      };
    };
    if (!isCoherence(energy)) {
      const solver = lbfgs(workspace, chart);
      const objective = yield* objectiveOf(counted ?? energy, source.dense, geometry);
      const maxIterations = 150 + orbits.length;
      if (objective.corners) {
        const sharpening = new Sharpening(workspace, chart, solver, objective);
        const stages = planSharpening(domain, { widthFactor: 1, tolerance: 5e-3 });
        yield* sharpening.run(stages, { ...controls, maxIterations });
        return trialAt(chart.parameters, sharpening.lowest);
      }
      yield* solver.run(yield* chart.pullBack(objective), { maxIterations, tolerance: 1e-4 });
      // A formula may have no value on these orbits.
      return trialAt(chart.parameters, Number.isNaN(solver.value) ? Infinity : solver.value);
    }
    const minimax = new Minimax(
      source,
      chart,
      planOrbitDescent(domain, orbits.length, random),
      controls,
    );
    yield* minimax.run();
    return trialAt(minimax.best, Math.min(minimax.estimate, minimax.lowest));
  });
}
