import { SINGLE } from './cyclic.js';
import {
  CyclicTiles,
  type OrbitShape,
  orbitWork,
  panelsLength,
  panelsPerTile,
} from './cyclic-tiles.js';
import type { Address } from './kernel.js';
import { Strips } from './strips.js';
import type { Workspace } from './workspace.js';

export interface CyclicShape extends OrbitShape {
  kind: 'cyclic';
}

/** The pairs among some orbits, each taken to be whole. A strip is two representatives. */
export class CyclicStrips extends Strips<CyclicShape> {
  private readonly orbits: CyclicTiles;
  private readonly products: Address;

  constructor(workspace: Workspace, shape: CyclicShape) {
    const { group, count, leading, rows } = shape;
    const strips = Math.ceil(leading / 2);
    const slots = 2 * SINGLE.lanes * group.order * panelsPerTile(shape, SINGLE.lanes);
    super(workspace, shape, {
      strips,
      cost: orbitWork(group, count, rows, leading),
      length: panelsLength(shape, SINGLE.lanes),
      capacity: slots + 16,
    });
    this.orbits = new CyclicTiles(workspace, shape, SINGLE);
    this.products = workspace.allocate(this.orbits.productsLength(slots));
  }

  flatten(unit: Address): void {
    this.orbits.kernel.toPanels(unit, this.flat, this.shape.count, this.shape.rows);
  }

  load(): void {}

  unpack(total: Address, gradient: Address): void {
    this.orbits.kernel.fromPanels(total, gradient, this.shape.count, this.shape.rows);
  }

  protected tilesIn(strip: number): number {
    return this.orbits.grid.tilesIn(strip);
  }

  protected slotsIn(strip: number, tile: number): number {
    const { from, to } = this.orbits.grid.tileIn(strip, tile);
    return (this.orbits.slotsPerPanel * (to - from) + 15) & ~15;
  }

  protected lift(): void {
    this.workspace.clear(this.orbits.pulls, this.orbits.pullsLength);
  }

  protected measure(strip: number, tile: number): number {
    const { orbits, flat, products, slots } = this;
    return orbits.measure(orbits.grid.tileIn(strip, tile), flat, products, slots);
  }

  protected pull(strip: number, tile: number): void {
    const { orbits, flat, products, slots, gradient } = this;
    orbits.pull(
      orbits.grid.tileIn(strip, tile),
      flat,
      products,
      slots,
      gradient,
      this.shareOf(strip, tile),
    );
  }

  protected shrinkPulls(factor: number): void {
    const { pulls, pullsLength } = this.orbits;
    this.kernel.addFloats(pulls, factor, pulls, 0, pullsLength);
  }

  protected fold(strip: number): void {
    this.orbits.fold(2 * strip, this.gradient);
  }

  protected override shareOf(_strip: number, tile: number): number {
    return this.shape.group.order / (tile === 0 ? 2 : 1);
  }
}
