import { checkInteger, checkNumber, checkOptions } from '../../core/checks.js';
import { describeAs } from '../../core/description.js';
import { type Frame, randomFrame } from '../../core/frame.js';
import { sum } from '../../core/lists.js';
import { logUniform, type Random } from '../../core/random.js';
import { degreesOfFreedom, resolvingPower, type Space } from '../../core/shape.js';
import type { Steps } from '../../core/steps.js';
import { CoherenceEnergy } from '../../energy/coherence-energy.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { objectiveOf } from '../../energy/kernel-energy.js';
import type { Layout } from '../../kernel/layout.js';
import { Pairs } from '../../kernel/pairs.js';
import { stepsWithWorkspace } from '../../kernel/workspace.js';
import { Chart, type ChartTerm } from '../../local/chart.js';
import { Lbfgs } from '../../local/lbfgs.js';
import { Minimax } from '../../local/minimax.js';
import { jitter, resize } from '../strategies/geometry.js';
import { type BreedingContext, SteppedMutation } from '../strategy.js';
import { randomGenerators } from './generators.js';
import { type Orbit, randomOrbits } from './orbits.js';

/** Orbits hold a basis for each vector, 4d²n numbers; past this the start is a random frame. */
const MOST_BASIS_ENTRIES = 2e6;
const MOST_VECTORS = 2048;
const GROUP_ATTEMPTS = 20;
/** Enough to leave a symmetric saddle, and too little to leave a basin. */
const SYMMETRY_BREAKING = 0.002;

interface Trial {
  frame: Frame;
  value: number;
  orbits: Orbit[];
}

/** Options of {@link SymmetricMutation}. */
export interface SymmetricMutationOptions {
  /** Symmetric frames to try; the best becomes the child. Default 6. */
  trials?: number;
  /** The most vectors to build and then remove, as a share of the size. Default 0. */
  surplus?: number;
}

/**
 * Ignores the parent. Draws small symmetry groups, minimises over the frames that each leaves
 * invariant, and returns the best. Symmetric optima often have basins too small to hit by chance.
 */
export class SymmetricMutation extends SteppedMutation {
  private readonly options: Required<SymmetricMutationOptions>;

  constructor(options: SymmetricMutationOptions = {}) {
    super();
    checkOptions('SymmetricMutation', options, ['trials', 'surplus']);
    this.options = {
      trials: checkInteger('trials', options.trials ?? 6, 1),
      surplus: checkNumber('surplus', options.surplus ?? 0, 0, 10),
    };
    describeAs(this, SymmetricMutation, 'SymmetricMutation', this.options);
  }

  /** @internal */
  *breed(parent: Frame, random: Random, { field, energy }: BreedingContext): Steps<Frame> {
    const { trials, surplus } = this.options;
    const { dimension } = parent;
    const space = { dimension, size: parent.size, field };
    const most = space.size + Math.ceil(surplus * space.size);
    const feasible =
      dimension > 1 && most <= MOST_VECTORS && 4 * dimension ** 2 * most <= MOST_BASIS_ENTRIES;

    let best: Trial | undefined;
    for (let k = 0; feasible && k < trials && !(yield); k++) {
      // The last third of the trials start again within the best group so far.
      const orbits = best && 3 * k >= 2 * trials ? best.orbits : drawOrbits(space, most, random);
      if (!orbits) continue;
      const trial: Trial = yield* descend(orbits, space, energy, best?.value ?? Infinity, random);
      if (!best || trial.value < best.value) best = trial;
    }
    const frame = yield* resize(
      best?.frame ?? randomFrame(space, random),
      parent.size,
      field,
      random,
    );
    return jitter(frame, SYMMETRY_BREAKING, field, random);
  }
}

function drawOrbits(space: Space, most: number, random: Random): Orbit[] | undefined {
  for (let attempt = 0; attempt < GROUP_ATTEMPTS; attempt++) {
    const orbits = randomOrbits(randomGenerators(space, random), space, most, random);
    if (orbits) return orbits;
  }
  return undefined;
}

/** The symmetric frames as a chart with a random start. The representatives come first. */
function chartOf(orbits: Orbit[], layout: Layout, random: Random): Chart {
  const start: number[] = [];
  const terms: ChartTerm[] = [];
  let follower = orbits.length;
  orbits.forEach(({ bases }, representative) => {
    bases.forEach((basis, member) => {
      const vector = member === 0 ? representative : follower++;
      basis.forEach((axis, index) => {
        for (let k = 0; k < axis.length; k++) {
          if (Math.abs(axis[k]) < 1e-12) continue;
          const offset = layout.offset(vector, layout.complex ? k : k >> 1);
          terms.push({ offset, parameter: start.length + index, factor: axis[k] });
        }
      });
    });
    const coefficients = bases[0].map(() => random.normal());
    const norm = Math.hypot(...coefficients);
    start.push(...coefficients.map((coefficient) => coefficient / norm));
  });
  return new Chart(layout, start, terms);
}

function descend(
  orbits: Orbit[],
  { dimension, field }: Space,
  energy: EnergyFunction,
  cutoff: number,
  random: Random,
): Steps<Trial> {
  const space = { dimension, field, size: sum(orbits.map(({ members }) => members.length)) };
  return stepsWithWorkspace(function* (workspace) {
    if (!(energy instanceof CoherenceEnergy)) {
      const pairs = new Pairs(workspace, space);
      const chart = chartOf(orbits, pairs, random);
      const solver = new Lbfgs(workspace, chart.parameters, chart.length);
      yield* solver.run(chart.pullBack(objectiveOf(energy, pairs)), {
        maxIterations: 150,
        tolerance: 1e-4,
      });
      return {
        orbits,
        value: solver.value,
        frame: pairs.readFrame(chart.expand(chart.parameters)),
      };
    }
    // Every overlap equals one of a representative's, so the largest needs only their rows.
    const pairs = new Pairs(workspace, space, { leading: orbits.length, singleTile: true });
    const minimax = new Minimax(pairs, chartOf(orbits, pairs, random));
    const p = resolvingPower(space);
    yield* minimax.run({
      firstP: p * logUniform(0.75, 6, random),
      hingeP: 8 * p,
      tolerance: 1e-2,
      maxIterations: 250,
      cutoff,
      freedom: (2 * degreesOfFreedom(space) * orbits.length) / space.size,
    });
    const value = Math.min(minimax.estimate, minimax.coherence);
    return { orbits, value, frame: pairs.readFrame(minimax.best) };
  });
}
