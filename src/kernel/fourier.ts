import { rootTable } from '../core/cyclic.js';
import type { CyclicKernel } from './cyclic-kernel.js';
import type { Precision } from './cyclic.js';
import type { Address } from './kernel.js';
import type { Workspace } from './workspace.js';

/** The radices of a transform's stages. The last has no twiddle factors, and so is the largest. */
export function radicesOf(order: number): number[] {
  const radices: number[] = [];
  for (; order % 4 === 0; order /= 4) radices.push(4);
  for (let radix = 2; radix * radix <= order; radix++) {
    for (; order % radix === 0; order /= radix) radices.push(radix);
  }
  return [...radices, order].filter((radix) => radix > 1).sort((a, b) => a - b);
}

/** Transforms from frequencies to turns, Σ_f x_f·ω^(f·t), and their transpose. The turns come out shuffled. */
export class Fourier {
  private readonly kernel: CyclicKernel;
  private readonly stages: { radix: number; gap: number; step: number }[] = [];
  private readonly roots: Address;
  private readonly scratch: Address;

  constructor(
    workspace: Workspace,
    { module, lanes }: Precision,
    private readonly order: number,
  ) {
    this.kernel = workspace.load(module);
    let step = 1;
    for (const radix of radicesOf(order)) {
      this.stages.push({ radix, gap: order / step / radix, step });
      step *= radix;
    }
    this.scratch = workspace.allocate(4 * this.stages[this.stages.length - 1].radix);
    this.roots = workspace.allocate((4 * order) / lanes);
    const Numbers = lanes === 2 ? Float64Array : Float32Array;
    new Numbers(workspace.heap.buffer as ArrayBuffer, 8 * this.roots).set(rootTable(order));
  }

  /** The turn that comes to lie at a place. */
  turnAt(place: number): number {
    let turn = 0;
    for (const { radix, gap, step } of this.stages) {
      turn += step * (Math.floor(place / gap) % radix);
    }
    return turn;
  }

  forward(points: Address, count: number): void {
    for (let stage = 0; stage < this.stages.length; stage++) this.run(stage, points, count, 0);
  }

  transposed(points: Address, count: number): void {
    for (let stage = this.stages.length; stage-- > 0;) this.run(stage, points, count, 1);
  }

  private run(stage: number, points: Address, count: number, transposed: number): void {
    const { kernel, order, roots, scratch } = this;
    const { radix, gap, step } = this.stages[stage];
    kernel.transformStage(points, count * order, radix, gap, roots, step, scratch, transposed);
  }
}
