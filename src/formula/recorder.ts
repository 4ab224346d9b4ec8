// The objects that a formula is written with. Each method records a call.

import { OrthoframeError, show } from '../core/errors.js';
import { type Call, constantCall, inMethod, methodCall } from './call.js';
import { Fault } from './fault.js';
import type { FormulaMatrix } from './formula-matrix.js';
import { type Method, OPERATIONS, PLAIN_ARGUMENTS, WITH_OPERAND } from './operations/index.js';
import { tableOf } from './operations/sources.js';

class Recorder {
  static {
    for (const method of Object.keys(OPERATIONS) as Method[]) {
      Object.defineProperty(this.prototype, method, {
        value(this: Recorder, ...given: unknown[]): FormulaMatrix {
          return record(method, this.call, given);
        },
      });
    }
  }

  constructor(readonly call: Call) {}

  get rows(): number {
    return this.call.node.form.rows;
  }

  get columns(): number {
    return this.call.node.form.columns;
  }

  /** Arithmetic would otherwise turn it into NaN or text without a word. */
  valueOf(): never {
    throw new OrthoframeError(
      'INVALID_ENERGY',
      'A formula holds no numbers while it is recorded, so +, < and Math do not work on it. Use its methods, such as add, max and map.',
    );
  }
}

function record(method: Method, first: Call, given: unknown[]): FormulaMatrix {
  const hasOperand = method in WITH_OPERAND;
  const count = hasOperand ? 1 : (PLAIN_ARGUMENTS[method] ?? 0);
  // Other libraries have sum('row') and max(0), which must not pass for something else.
  if (given[count] !== undefined) {
    throw new Fault(
      `takes ${count || 'no'} argument${count === 1 ? '' : 's'}; got ${show(given[count])}`,
    ).of(method);
  }
  return matrixOf(
    hasOperand
      ? methodCall(method, [first, callOf(given[0], method)], [])
      : methodCall(method, [first], given.slice(0, count)),
  );
}

export function matrixOf(call: Call): FormulaMatrix {
  return new Recorder(call) as unknown as FormulaMatrix;
}

export function isFormulaMatrix(value: unknown): value is FormulaMatrix {
  return value instanceof Recorder;
}

/** `method` is blamed if the operand is none. */
export function callOf(operand: unknown, method: string): Call {
  if (operand instanceof Recorder) return operand.call;
  return inMethod(method, () => constantCall(tableOf(operand)));
}
