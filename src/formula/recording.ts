import { OrthoframeError } from '../core/errors.js';
import { dataOf, randomFrame } from '../core/frame.js';
import { sum } from '../core/lists.js';
import { createRandom } from '../core/random.js';
import { checkLimit, type Space } from '../core/shape.js';
import { type Call, named } from './call.js';
import { Fault } from './fault.js';
import { countOf, showForm } from './form.js';
import { ancestry, type Node } from './node.js';
import { asReal } from './operations/arithmetic.js';

/** With gradients and scratch space, this many stay well inside the 4 GB of WebAssembly. */
const MOST_NUMBERS = 100_000_000;

/** A formula for one shape and field. */
export class Recording {
  /** Each after its operands. */
  readonly calls: Call[];
  /** The frame first, each after its inputs, and the result last. */
  readonly nodes: Node[];
  readonly hasCorners: boolean;
  private drawn: Float64Array | undefined;

  constructor(
    readonly space: Space,
    frame: Call,
    last: Call,
  ) {
    const { method, node } = last;
    if (countOf(node.form) !== 1) {
      const problem = `comes last and gives ${showForm(node.form)}, but an energy is one number; end with sum(), max() or min()`;
      throw new Fault(problem).of(method);
    }
    this.calls = ancestry(last, (call) => call.operands);
    if (this.calls.some((call) => call.method === 'F' && call !== frame)) {
      throw new OrthoframeError(
        'INVALID_ENERGY',
        'The formula uses the F of another call. Keep nothing that depends on F outside it.',
      );
    }
    const result = named(asReal(node, 'comes last and gives complex entries'), method);
    const others = ancestry(result, (one) => one.inputs).filter((one) => one !== frame.node);
    this.nodes = [frame.node, ...others];
    this.hasCorners = others.some((one) => one.varies && one.hasCorner);
    const numbers = sum(this.nodes.map(({ form }) => (form.complex ? 2 : 1) * countOf(form)));
    checkLimit("The count of numbers in all the formula's matrices", numbers, MOST_NUMBERS);
  }

  /** A unit vector for each vector to move along, always the same. */
  get direction(): Float64Array {
    return (this.drawn ??= dataOf(randomFrame(this.space, createRandom(0x5107e))));
  }
}
