import { BINARY } from './turned.generated.js';
import type { Address } from './kernel.js';
import type { KernelModule } from './machine.js';

/**
 * The loops on a list of pairs among orbits. They have no plain twin.
 *
 * Representatives are rows of `width` doubles, as for the lists of `TunedKernel`. An entry is two of
 * them, in 16 bits each, and in 32 the turn of the second. For each turn and each plane, `rotations`
 * holds cos, cos, −sin, sin.
 */
export interface TurnedKernel {
  /**
   * Adds to a list of `count` the pairs of a tile of `CyclicKernel` that are at least as close as `cut`.
   * Returns the new count, or −1 if they do not fit. `turns` has the turn of each place, in 32 bits.
   */
  listSlots(
    closeness: Address,
    turns: Address,
    list: Address,
    count: number,
    capacity: number,
    row: number,
    from: number,
    to: number,
    order: number,
    lanes: number,
    cut: number,
  ): number;
  measureTurned(
    flat: Address,
    rotations: Address,
    list: Address,
    products: Address,
    closeness: Address,
    from: number,
    to: number,
    width: number,
    complex: number,
    offset: number,
  ): void;
  /** Adds half the gradient of Σ weight·closeness to `pulls`, which is laid out like `flat`. */
  accumulateTurned(
    flat: Address,
    rotations: Address,
    list: Address,
    products: Address,
    weights: Address,
    pulls: Address,
    from: number,
    to: number,
    width: number,
    offset: number,
  ): void;
}

export const TURNED: KernelModule<TurnedKernel> = { binary: BINARY };
