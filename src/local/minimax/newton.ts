import { log } from '../../core/elementary.js';
import { sum } from '../../core/lists.js';
import type { Steps } from '../../core/steps.js';
import { dot, squaredNorm } from '../../core/vectors.js';
import { Cholesky } from '../../kernel/cholesky.js';
import type { EndReason } from '../ending.js';
import type { Contacts } from './contacts.js';

/** The matrix has the square of this many entries, and takes about 0.1 s to factorise. */
export const MOST_NEWTON_PARAMETERS = 1300;
/** A step may use up this share of a pair's room, or of its multiplier. */
const TO_BOUNDARY = 0.99;
const CORRECTIONS = 6;

/** A change of the parameters, of the level, and of each pair's room under the level. */
interface Direction {
  step: Float64Array;
  rise: number;
  rooms: number[];
}

/**
 * A primal-dual interior-point method for "minimise t subject to u ≤ t" on the closest pairs
 * (Nocedal and Wright, Numerical Optimization, chapter 19). Its barrier, t − μ·Σ log(t − u), needs
 * no guess at which pairs touch, and takes redundant contacts in its stride. Damping covers the
 * directions in which nothing changes: rattlers, phases and rotations.
 */
export class Newton {
  private level = 0;
  private barrier = 0;
  private damping = 1e-4;
  private multipliers = new Map<number, number>();
  private stiffness: number[] = [];
  private readonly cholesky: Cholesky;

  constructor(
    private readonly contacts: Contacts,
    private readonly freedom: number,
  ) {
    this.cholesky = new Cholesky(contacts.pairs.workspace, contacts.chart.length);
  }

  /** Moves the chart's point, from about `gap` above a minimum. `onStep` returns `true` to give up. */
  *run(gap: number, tolerance: number, onStep: () => Steps<boolean>): Steps<EndReason> {
    const { contacts, freedom } = this;
    this.barrier = gap / freedom;
    this.level = (yield* contacts.after()).largest + gap;
    for (;;) {
      yield* contacts.choose(3 * Math.ceil(freedom));
      const { values } = yield* contacts.after();
      const { barrier } = this;
      const rooms = values.map((u) => this.level - u);
      const central = rooms.map((room) => barrier / room);
      const multipliers = contacts.slots.map((slot, m) =>
        Math.max(central[m] / 1e3, this.multipliers.get(slot) ?? central[m]),
      );
      yield* contacts.linearize(multipliers);
      contacts.addStiffness(
        (this.stiffness = multipliers.map((multiplier, m) => multiplier / rooms[m])),
      );
      this.damping = Math.max(this.damping, 1e-9, 1e-16 * Math.max(...this.stiffness));
      while (!(yield* this.cholesky.factorize(contacts.matrix, this.damping))) {
        if ((this.damping *= 6) > 1e12) return 'lineSearchFailed';
      }

      const newton = this.solve(
        central.map((weight, m) => weight - multipliers[m]),
        1 - sum(multipliers),
        contacts.gradient,
      );
      const promise = dot(central, newton.rooms) - newton.rise;
      const longest = reach(rooms, newton.rooms);
      const share = yield* this.advance(newton, longest, values, promise);
      const changes = multipliers.map(
        (multiplier, m) => central[m] - this.stiffness[m] * newton.rooms[m] - multiplier,
      );
      const dualShare = reach(multipliers, changes);
      this.multipliers = new Map(
        contacts.slots.map((slot, m) => [slot, multipliers[m] + dualShare * changes[m]]),
      );
      this.damping *= share === longest ? 0.25 : share < longest / 3 ? 6 : 1;

      const left = barrier * rooms.length;
      if (yield* onStep()) return 'maxIterations';
      if (promise > left / 10) continue;
      if (left <= tolerance) return 'converged';
      this.barrier = Math.max(
        barrier * (share === 1 ? 0.03 : 0.2),
        (0.9 * tolerance) / rooms.length,
      );
    }
  }

  /** Newton's answer to an extra force on each pair, after which the forces gain `missing` in all. */
  private solve(forces: number[], missing: number, gradient?: Float64Array): Direction {
    const { contacts, stiffness } = this;
    const total = sum(stiffness);
    const lift = (sum(forces) - missing) / total;
    const pull = contacts.pullOf(forces.map((force, m) => force - stiffness[m] * lift));
    const step = this.cholesky.solve(pull.map((entry, k) => -entry - (gradient?.[k] ?? 0)));
    const slopes = contacts.slopesAlong(step);
    const rise = lift + dot(stiffness, slopes) / total;
    return { step, rise, rooms: slopes.map((slope) => rise - slope) };
  }

  /**
   * Takes a share of the step, and returns it. Contacts are curved, so a straight step would soon
   * cross them: it is bent by what the linear model missed, again and again.
   */
  private *advance(
    newton: Direction,
    longest: number,
    values: number[],
    promise: number,
  ): Steps<number> {
    const { contacts, stiffness } = this;
    const { chart } = contacts;
    for (let share = longest; share > longest / 300; share /= 2.5) {
      yield;
      let [step, rise] = [newton.step.map((entry) => share * entry), share * newton.rise];
      for (let round = 0; round <= CORRECTIONS; round++) {
        const next = yield* contacts.after(step);
        const level = this.level + rise;
        const gain =
          this.barrier *
            sum(next.values.map((u, m) => log((level - u) / (this.level - values[m])))) -
          rise;
        if (next.largest < level && gain > 0.3 * share * promise - 2e-16) {
          step.forEach(
            (entry, k) => (contacts.pairs.workspace.heap[chart.parameters + k] += entry),
          );
          this.level = level;
          return share;
        }
        const slopes = contacts.slopesAlong(step);
        const bend = this.solve(
          next.values.map((u, m) => stiffness[m] * (u - values[m] - slopes[m])),
          0,
        );
        step = bend.step.map((entry, k) => entry + share * newton.step[k]);
        rise = bend.rise + share * newton.rise;
        if (!(squaredNorm(bend.step) < share * share * squaredNorm(newton.step))) break;
      }
    }
    return 0;
  }
}

/** The share of the changes, up to all, that leaves every value above 0. */
function reach(values: number[], changes: number[]): number {
  return values.reduce(
    (most, value, m) =>
      changes[m] < 0 ? Math.min(most, (-TO_BOUNDARY * value) / changes[m]) : most,
    1,
  );
}
