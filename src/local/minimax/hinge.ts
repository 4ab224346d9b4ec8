import { range } from '../../core/lists.js';
import type { Steps } from '../../core/steps.js';
import { type Address, NOWHERE } from '../../kernel/kernel.js';
import type { Objective } from '../../kernel/objective.js';
import type { Pairs } from '../../kernel/pairs.js';
import { WEIGHTS } from '../../kernel/weights.js';

/**
 * The augmented Lagrangian of "minimise t subject to uᵢⱼ ≤ t", for the closenesses u:
 *
 *     t + Σ max(0, u + ε·λ − t)² / 2ε,   at the best t.
 *
 * That t makes the weights max(0, u + ε·λ − t)/ε sum to 1, and they are the next multipliers λ.
 * Unlike a power of the overlaps, it reaches the exact minimax at a finite stiffness 1/ε. This is the
 * method of multipliers for inequalities (Nocedal and Wright, Numerical Optimization, section 17.4).
 */
export class Hinge implements Objective {
  readonly logarithmic = false;
  softness = 1;
  /** The largest closeness at the last evaluation. */
  largest = 0;
  private level = 0;
  private slots = 0;
  private room = 0;
  /** ε·λ for each slot, and the weights of the last evaluation. */
  private shifts = NOWHERE;
  private excesses = NOWHERE;
  private readonly totals: Address;
  /** The shifts by pair, for when a list of neighbours is made anew. */
  private byPair = new Map<number, number>();
  private revision = -1;

  /** The pairs must be in a single tile. */
  constructor(readonly pairs: Pairs) {
    this.totals = pairs.workspace.allocate(2);
  }

  get cost(): number {
    return this.pairs.cost;
  }

  *evaluate(x: Address, gradient?: Address): Steps<number> {
    const { pairs, softness } = this;
    yield* pairs.begin(x, gradient);
    this.slots = yield* pairs.measure(0);
    if (this.revision !== pairs.revision) this.follow();
    this.balance();
    if (gradient !== undefined) {
      pairs.workspace.copy(pairs.weights, this.excesses, this.slots);
      yield* pairs.accumulate(0, gradient);
      yield* pairs.finish(gradient, 1 / softness);
    }
    return this.level + pairs.workspace.heap[this.totals + 1] / (2 * softness);
  }

  /**
   * The mean closeness under the last weights. At a stationary point it is the dual estimate, which
   * lies just below the minimax value of the basin.
   */
  weightedMean(): number {
    const { workspace, closeness } = this.pairs;
    const { excesses, slots } = this;
    let total = 0;
    for (let k = 0; k < slots; k++) total += workspace.heap[excesses + k];
    return workspace.kernel.dot(excesses, closeness, slots) / total;
  }

  /** Takes the last weights as the multipliers, and moves to a new softness. */
  updateMultipliers(softness: number): void {
    const { pairs, shifts, excesses } = this;
    const { kernel, heap } = pairs.workspace;
    this.level = this.weightedMean();
    kernel.combine(shifts, softness / this.softness, excesses, 0, excesses, this.slots);
    this.softness = softness;
    if (pairs.revision === 0) return;
    this.byPair = new Map();
    pairs.forEachPair(0, (slot, i, j) => {
      if (heap[shifts + slot] > 0) this.byPair.set(i * pairs.size + j, heap[shifts + slot]);
    });
  }

  /** The excess is convex and piecewise linear in t, so Newton's method ends once the count holds. */
  private balance(): void {
    const { pairs, shifts, excesses, totals, softness, slots } = this;
    const { kernel, heap } = pairs.workspace;
    const loops = pairs.workspace.load(WEIGHTS);
    this.largest = kernel.maximum(pairs.closeness, slots);
    const lowest = this.largest - softness;
    let level = Math.max(this.level, lowest);
    for (let pass = 0, previous = -1; pass < 64; pass++) {
      const excess = loops.hingeWeights(pairs.closeness, shifts, excesses, slots, level, totals);
      if (heap[totals] === previous) break;
      previous = heap[totals];
      level = previous > 0 ? Math.max(lowest, level + (excess - softness) / previous) : lowest;
    }
    this.level = level;
  }

  private follow(): void {
    const { pairs, byPair } = this;
    const { workspace } = pairs;
    this.revision = pairs.revision;
    if (this.room < pairs.capacity) {
      this.room = pairs.capacity;
      [this.shifts, this.excesses] = range(2).map(() => workspace.allocate(this.room));
    }
    if (byPair.size === 0) return;
    workspace.clear(this.shifts, this.room);
    pairs.forEachPair(0, (slot, i, j) => {
      workspace.heap[this.shifts + slot] = byPair.get(i * pairs.size + j) ?? 0;
    });
  }
}
