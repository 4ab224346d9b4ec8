import { frameOfOrbits, type Orbits } from '../../core/cyclic.js';
import type { Frame } from '../../core/frame.js';
import { mapResult, type Steps } from '../../core/steps.js';
import type { Address } from '../../kernel/kernel.js';
import type { Objective } from '../../kernel/objective.js';
import type { Chart } from '../chart.js';

/** The frames of orbits of one cyclic group, through a chart of their representatives. Only those are ever expanded. */
export class CyclicChart implements Chart {
  readonly parameters: Address;
  readonly length: number;

  constructor(
    private readonly inner: Chart,
    private readonly orbits: Pick<Orbits, 'group' | 'size'>,
  ) {
    ({ parameters: this.parameters, length: this.length } = inner);
  }

  expand(parameters: Address): Address {
    return this.inner.expand(parameters);
  }

  settle(parameters: Address): Steps<Address> {
    return this.inner.settle(parameters);
  }

  pullBack(objective: Objective): Steps<Objective> {
    return this.inner.pullBack(objective);
  }

  frame(parameters: Address): Steps<Frame> {
    const { group, size } = this.orbits;
    return mapResult(this.inner.frame(parameters), (representatives) =>
      frameOfOrbits({ group, representatives, size }),
    );
  }
}
