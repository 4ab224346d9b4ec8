// A recorded formula is a graph of nodes. Each knows its form, and how to compute its value and
// its derivative once it has been given buffers.

import type { Complex } from '../core/complex.js';
import type { Corner } from './corner.js';
import type { Entries } from './entries.js';
import { checkCount } from './fault.js';
import { countOf, type Form } from './form.js';
import type { Tape } from './tape.js';

/** Of one matrix with all its blocks: 4096×4096. */
export const MOST_ENTRIES = 1 << 24;
/** An entry that passes through memory takes as long as this many multiplications. */
const WORK_PER_ENTRY = 6;

/** The buffers of a node. */
export interface Slot {
  readonly value: Entries;
  /** ∂E/∂re + i·∂E/∂im. A node that does not depend on the frame has none. */
  gradient?: Entries;
}

/** Each method is called once, and writes on the tape what every evaluation is to do. */
export interface Rule {
  /** Adds the node's value to its entries. */
  value(): void;
  /** Given the gradient of the node, adds to those of its inputs. */
  derivative(gradient: Entries): void;
  corner?: Corner;
}

export type Binder = (out: Entries, inputs: Slot[], tape: Tape) => Rule;

/** What later operations may know of a node, to do less work. */
interface Facts {
  /** Multiplications, beyond those of a pass over its entries. */
  work?: number;
  /** It is this one number, whatever the frame. */
  number?: Complex;
  /** It is the modulus of that node. */
  modulusOf?: Node;
  /** Entry k is entry `indexOf(k)` of that node, or 0 for the index −1. */
  picks?: { from: Node; indexOf: (k: number) => number };
  /** It is the matrix product of these. */
  factors?: [Node, Node];
  /** Each block is Hermitian by the way it was made. */
  isHermitian?: boolean;
  hasCorner?: boolean;
}

export interface Node extends Facts {
  /** Above those of its inputs. */
  readonly id: number;
  readonly form: Form;
  readonly inputs: readonly Node[];
  /** Whether it depends on the frame. */
  readonly varies: boolean;
  readonly work: number;
  readonly bind: Binder;
  /** The method of the formula that made it. */
  method?: string;
}

let lastId = 0;

export function node(form: Form, inputs: Node[], bind: Binder, facts: Facts = {}): Node {
  checkCount('entries', countOf(form), MOST_ENTRIES);
  const entries = Math.max(countOf(form), facts.picks ? 0 : countOf(inputs[0]?.form ?? form));
  const work = (facts.work ?? 0) + WORK_PER_ENTRY * (form.complex ? 2 : 1) * entries;
  const varies = inputs.some((input) => input.varies);
  return { ...facts, id: ++lastId, form, inputs, varies, work, bind };
}

/** All that the last one depends on, and itself, each after its inputs. A loop may have made a very long chain. */
export function ancestry<T extends { id: number }>(
  last: T,
  inputsOf: (one: T) => readonly T[],
): T[] {
  const found = new Set([last]);
  for (const one of found) for (const input of inputsOf(one)) found.add(input);
  return [...found].sort((a, b) => a.id - b.id);
}
