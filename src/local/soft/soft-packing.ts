import type { Domain } from '../../constraints/domain.js';
import type { Orbit } from '../../constraints/orbits/orbits.js';
import { square } from '../../core/elementary.js';
import type { Frame } from '../../core/frame.js';
import { minBy, range } from '../../core/lists.js';
import type { Random } from '../../core/random.js';
import { done, type Steps, WORK_PER_PAUSE } from '../../core/steps.js';
import {
  LINEAR,
  SOFT,
  type SoftKernel,
  SQUARED_COMPLEX,
  SQUARED_REAL,
} from '../../kernel/soft-kernel.js';
import type { Workspace } from '../../kernel/workspace.js';
import { exponentAt, WALK } from '../../plan/walks.js';
import type { Watcher } from '../context.js';
import { SoftLayout } from './soft-layout.js';

/** No step moves the things further than this share of their spacing, on average. */
const LONGEST_STEP = 0.3;
const STEPS_PER_LOOK = 10;
/** The level starts this many mean excesses below the guess. */
const FIRST_DEPTH = 1.3;

export interface SoftMeans {
  orbits?: Orbit[];
  watch?: Watcher;
}

interface Saved {
  point: Float32Array;
  pressure: number;
  guess: number;
}

/**
 * Lines, points or real subspaces as soft spheres under pressure, in single precision: the model of
 * O'Hern, Silbert, Liu and Nagel (Phys. Rev. E 68, 011306, 2003). A high pressure leaves few minima.
 * As it falls to 0, each becomes a minimum of the largest closeness.
 */
export class SoftPacking {
  pressure = 0;
  iterations = 0;
  /** Roughly the largest closeness that will be reached. It sets the scale of the excesses. */
  private guess = 0;
  /** Of one pair that touches. */
  protected curvature = 1;
  private workSincePause = 0;
  protected readonly layout: SoftLayout;
  protected readonly kernel: SoftKernel;
  private readonly tangent: number;

  constructor(
    workspace: Workspace,
    private readonly domain: Domain,
    readonly random: Random,
    private readonly means: SoftMeans = {},
    private readonly law = lawOf(domain),
  ) {
    this.tangent = domain.geometry.tangentDimension(domain);
    this.kernel = workspace.load(SOFT);
    this.layout = new SoftLayout(workspace, domain, this.law, means.orbits);
    this.layout.seed(random);
  }

  get size(): number {
    return this.layout.size;
  }

  get orbitCount(): number {
    return this.layout.firsts.length;
  }

  get freedom(): number {
    return this.tangent * this.orbitCount;
  }

  /** The scale on which the values of neighbouring minima differ. */
  get energyPerFreedom(): number {
    const exponent = exponentAt(this.pressure);
    return (exponent * this.layout.energy) / (2 * (exponent - 1) * this.freedom);
  }

  /** The mean closeness of the pairs that touch, by their forces. It nears the basin's minimax as the pressure falls. */
  get estimate(): number {
    const mean = this.layout.level + this.meanExcess;
    return mean < 1 ? (this.domain.geometry.signed ? (1 + mean) / 2 : mean) : 1;
  }

  /** The basin is not expected to end below this. */
  get floor(): number {
    const { pressure, meanExcess } = this;
    const slack = Math.min(0.5, WALK.slack * Math.sqrt(pressure)) / (exponentAt(pressure) - 1);
    return this.estimate - (slack * (meanExcess || 0)) / (this.domain.geometry.signed ? 2 : 1);
  }

  private get meanExcess(): number {
    const { layout, pressure } = this;
    return (exponentAt(pressure) * layout.energy) / (layout.get('force') * layout.get('hardness'));
  }

  /** Sets the pressure, and puts the level where it is expected to end. */
  press(pressure: number, guess: number): void {
    const { layout, size, tangent } = this;
    const exponent = exponentAt(pressure);
    // To the kernel, the closeness of points is their cosine.
    const own = Math.min(this.domain.geometry.signed ? 2 * guess - 1 : guess, 1 - 1e-4);
    const excess = ((exponent - 1) * 2 * pressure * (1 - own)) / tangent;
    const contacts = Math.min(tangent * size, (size * (size - 1)) / 2);
    // The square of how fast a closeness changes as a thing moves.
    const stiffness =
      this.law === LINEAR ? 1 - square(Math.max(0, own)) : 4 * Math.max(own, 0.02) * (1 - own);
    [this.pressure, this.guess] = [pressure, guess];
    this.curvature = (stiffness * (exponent - 1)) / square(excess);
    layout.level = own - FIRST_DEPTH * excess;
    layout.set('exponent', exponent);
    layout.set('hardness', 1 / excess);
    layout.set('pressure', contacts);
    layout.set('levelScale', Math.sqrt(stiffness / contacts));
    this.kernel.settle(layout.state);
  }

  /**
   * Descends until ten steps gain less than a share of the energy, or show that it will not get below
   * `goal`. Gives the value, which compares with others at the same pressure and size.
   */
  *relax(tolerance: number, goal = Infinity): Steps<number> {
    const { layout, kernel, size } = this;
    const { watch } = this.means;
    const room = Math.max(1 - layout.level, 1e-4);
    layout.set('longestStep', LONGEST_STEP * Math.sqrt(2 * room * size));
    layout.set('stepScale', 0.2 / this.curvature);
    kernel.beginDescent(layout.state);
    for (let steps = 0; steps < WALK.mostSteps; steps += STEPS_PER_LOOK) {
      if ((this.workSincePause += STEPS_PER_LOOK * layout.cost) > WORK_PER_PAUSE) {
        this.workSincePause = 0;
        yield;
      }
      if (watch) yield* watch(() => done(this.frame));
      const before = layout.value;
      const taken = kernel.descend(layout.state, STEPS_PER_LOOK);
      this.iterations += taken;
      const fall = before - layout.value;
      const converged = fall <= tolerance * this.energyPerFreedom * this.freedom;
      if (taken < STEPS_PER_LOOK || converged || layout.value - WALK.patience * fall > goal) break;
    }
    return layout.value;
  }

  randomize(): void {
    const { layout, random } = this;
    const stride = this.domain.field === 'real' ? 2 : 1;
    for (let orbit = 0; orbit < this.orbitCount; orbit++) {
      const only = this.onlyPlaceOf(orbit);
      layout.write(orbit, (k) => (only ? only[stride * k] : random.normal()));
    }
    this.kernel.settle(layout.state);
  }

  /** That of an orbit which cannot move. Its opposite may belong to another. */
  private onlyPlaceOf(orbit: number): number[] | undefined {
    const basis = this.means.orbits?.[orbit].basis;
    return basis?.length === 1 ? basis[0] : undefined;
  }

  /** Moves the most crowded of some orbits, drawn at random, into the emptiest of some places. */
  moveToHole(candidates: number, places: number): void {
    const { kernel, layout, random, size } = this;
    const { state, firsts, level } = layout;
    const orbit = minBy(
      range(candidates).map(() => random.integer(this.orbitCount)),
      (one) => -kernel.crowding(state, firsts[one], size, level),
    );
    if (!this.onlyPlaceOf(orbit)) kernel.moveToHole(state, orbit, places, level);
  }

  save(): Saved {
    return { point: this.layout.point.slice(), pressure: this.pressure, guess: this.guess };
  }

  restore({ point, pressure, guess }: Saved): void {
    this.press(pressure, guess);
    this.layout.point.set(point);
    this.kernel.settle(this.layout.state);
  }

  /** Orbit by orbit. */
  get frame(): Frame {
    return this.layout.readFrame();
  }

  set frame(frame: Frame) {
    this.layout.writeFrame(frame);
    this.kernel.settle(this.layout.state);
  }
}

function lawOf({ geometry, field }: Domain): number {
  if (geometry.signed || geometry.rank > 1) return LINEAR;
  return field === 'real' ? SQUARED_REAL : SQUARED_COMPLEX;
}
