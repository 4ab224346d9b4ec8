import type { Steps } from '../core/steps.js';
import type { Address } from '../kernel/kernel.js';
import type { Layout } from '../kernel/layout.js';
import type { Corners, Objective } from '../kernel/objective.js';
import type { Corner } from './corner.js';
import type { Recording } from './recording.js';

/** The step over which slopes are measured. */
const PROBE_STEP = 1e-4;

/** All the corners of a formula, as a descent sees them. Each reads the entries that the last evaluation left. */
export class CornerSet implements Corners {
  private probe: Record<'direction' | 'point' | 'inverseNorms', Address> | undefined;

  constructor(
    private readonly corners: Corner[],
    private readonly objective: Objective,
    private readonly layout: Layout,
    private readonly recording: Recording,
  ) {}

  round(width: number): void {
    for (const corner of this.corners) corner.width = width;
  }

  *measure(x: Address): Steps<void> {
    const { corners, objective, layout } = this;
    const { workspace, length, blocks, rows } = layout;
    const { direction, point, inverseNorms } = (this.probe ??= {
      direction: layout.place(this.recording.direction),
      point: workspace.allocate(length),
      inverseNorms: workspace.allocate(2 * blocks),
    });
    if (Number.isNaN(yield* objective.evaluate(x))) return;
    for (const corner of corners) corner.watch();
    workspace.kernel.normalize(x, point, inverseNorms, blocks, rows);
    workspace.kernel.combine(point, 1, point, PROBE_STEP, direction, length);
    if (Number.isNaN(yield* objective.evaluate(point))) return;
    for (const corner of corners) corner.measure(PROBE_STEP);
  }

  *learn(x: Address): Steps<void> {
    if (Number.isNaN(yield* this.objective.evaluate(x))) return;
    for (const corner of this.corners) corner.learn();
  }

  forget(): void {
    for (const corner of this.corners) corner.forget();
  }
}
