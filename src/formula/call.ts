// What a formula asked for, beside the nodes that came of it. Calls are plain data, unless they hold
// a user's function, so a worker can make them again.

import type { Space } from '../core/shape.js';
import { Fault } from './fault.js';
import type { Node } from './node.js';
import { type Method, OPERATIONS } from './operations/index.js';
import { constant, frameNode, type Table } from './operations/sources.js';

export interface Call {
  /** Above those of its operands. */
  readonly id: number;
  readonly method: Method | 'F' | 'constant';
  readonly operands: readonly Call[];
  /** Indices, functions, or the table of a constant. */
  readonly rest: readonly unknown[];
  readonly node: Node;
}

let lastId = 0;

export function frameCall(space: Space): Call {
  return { id: ++lastId, method: 'F', operands: [], rest: [], node: frameNode(space) };
}

export function constantCall(table: Table): Call {
  const node = named(constant(table), 'constant');
  return { id: ++lastId, method: 'constant', operands: [], rest: [table], node };
}

export function methodCall(method: Method, operands: Call[], rest: readonly unknown[]): Call {
  const operation = OPERATIONS[method] as (...all: unknown[]) => Node;
  const node = inMethod(method, () => operation(...operands.map((one) => one.node), ...rest));
  return { id: ++lastId, method, operands, rest, node: named(node, method) };
}

/** Puts the name of the method into the error for any fault. */
export function inMethod<T>(method: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Fault ? error.of(method) : error;
  }
}

/** One method may make several nodes. */
export function named(node: Node, method: string): Node {
  if (node.method !== undefined) return node;
  node.method = method;
  for (const input of node.inputs) named(input, method);
  return node;
}
