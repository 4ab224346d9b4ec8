import type { OrthoframeError } from '../core/errors.js';
import { sum } from '../core/lists.js';
import type { Steps } from '../core/steps.js';
import type { Address } from '../kernel/kernel.js';
import type { Layout } from '../kernel/layout.js';
import type { Corners, Objective } from '../kernel/objective.js';
import { CornerSet } from './corner-set.js';
import { Entries } from './entries.js';
import { Fault, Undefined } from './fault.js';
import type { Node, Rule, Slot } from './node.js';
import type { Recording } from './recording.js';
import { Tape } from './tape.js';

interface Line extends Slot {
  readonly node: Node;
  readonly rule: Rule;
}

/**
 * A recording with its buffers in a workspace. Its tape has three stretches: the constants, which
 * are computed once; the values; and, from when they are first asked for, the derivatives.
 */
export class Program implements Objective {
  readonly logarithmic = false;
  readonly cost: number;
  readonly corners: Corners | undefined;
  private readonly tape: Tape;
  /** The frame first, and the result last. */
  private readonly lines: Line[];
  /** The line that each action of the tape belongs to. */
  private readonly owners: Line[] = [];
  private readonly values: { from: number; to: number };
  private start = 0;
  private readonly unit: Address;
  private readonly inverseNorms: Address;
  /** For each part of the frame, where each entry lies in the layout. */
  private readonly places: Address[];
  /** Whether the last evaluation gave NaN, and where it was stopped, if it was. */
  private failed = false;
  private stopped: { fault: Fault; line: Line } | undefined;

  constructor(
    recording: Recording,
    private readonly layout: Layout,
  ) {
    const { workspace } = layout;
    const tape = (this.tape = new Tape(workspace));
    const lines = new Map<Node, Line>();
    for (const node of recording.nodes) {
      const value = new Entries(tape, node.form);
      const inputs = node.inputs.map((input) => lines.get(input)!);
      lines.set(node, { node, value, rule: node.bind(value, inputs, tape) });
    }
    this.lines = [...lines.values()];
    const varying = this.lines.filter(({ node }) => node.varies);
    this.writeValues(this.lines.filter(({ node }) => !node.varies));
    const from = tape.mark();
    this.writeValues(varying);
    this.values = { from, to: tape.mark() };
    this.cost = 3 * sum(varying.map(({ node }) => node.work));
    this.unit = workspace.allocate(layout.length);
    this.inverseNorms = workspace.allocate(2 * layout.blocks);
    this.places = this.lines[0].value.parts.map((_, part) => placesOf(layout, part));
    const corners = varying.flatMap(({ rule }) => rule.corner ?? []);
    this.corners = recording.hasCorners
      ? new CornerSet(corners, this, layout, recording)
      : undefined;
  }

  *evaluate(x: Address, gradient?: Address): Steps<number> {
    const { workspace, length, blocks, rows } = this.layout;
    const { unit, inverseNorms, lines, tape, places, values } = this;
    const [frame, result] = [lines[0], lines[lines.length - 1]];
    const { count, re, im } = frame.value;
    workspace.kernel.normalize(x, unit, inverseNorms, blocks, rows);
    tape.loops.gather(re, unit, places[0], count);
    if (places.length > 1) tape.loops.gather(im, unit, places[1], count);
    if (gradient !== undefined) workspace.clear(gradient, length);
    this.failed = true;
    this.stopped = undefined;
    try {
      yield* tape.play(this.start, values.to);
      this.start = values.from;
      const value = workspace.heap[result.value.re];
      if (!Number.isFinite(value)) return NaN;
      if (gradient !== undefined && result.node.varies) {
        if (!frame.gradient) this.writeDerivatives();
        yield* tape.play(values.to, tape.mark());
        if (!this.takeGradient(gradient)) return NaN;
      }
      this.failed = false;
      return value;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const line = this.owners[tape.position];
      if (!(error instanceof Undefined)) throw error.of(line.node.method);
      this.stopped = { fault: error, line };
      return NaN;
    }
  }

  fault(): OrthoframeError | undefined {
    const { stopped, lines } = this;
    if (!this.failed) return undefined;
    // What is not finite comes from an input that is not, or begins here.
    const strayInput = ({ node }: Line): Line | undefined =>
      lines.find((line) => node.inputs.includes(line.node) && strayOf(line) !== undefined);
    let culprit = stopped?.line ?? lines[lines.length - 1];
    for (let input; (input = strayInput(culprit));) culprit = input;
    if (culprit === stopped?.line) return stopped.fault.of(culprit.node.method);
    const stray = strayOf(culprit);
    if (stray !== undefined) {
      return new Fault(`gives ${stray} at this frame`).of(culprit.node.method);
    }
    const first = lines.find((line) => strayOf(line) !== undefined) ?? culprit;
    return new Fault('has no finite derivative at this frame').of(first.node.method);
  }

  private writeValues(lines: Line[]): void {
    for (const line of lines) {
      this.writeFor(line, () => {
        line.rule.value();
        line.value.settle();
      });
    }
  }

  private writeDerivatives(): void {
    const varying = this.lines.filter(({ node }) => node.varies).reverse();
    for (const line of varying) line.gradient = new Entries(this.tape, line.node.form);
    for (const line of varying) {
      this.writeFor(line, () => {
        if (line === varying[0]) line.gradient!.addNumber('re', () => 1);
        line.rule.derivative(line.gradient!.settle());
      });
    }
  }

  private writeFor(line: Line, write: () => void): void {
    this.tape.spend(line.node.work);
    write();
    while (this.owners.length < this.tape.length) this.owners.push(line);
  }

  /** Moves that of the frame into the layout, and says whether it is finite. */
  private takeGradient(gradient: Address): boolean {
    const { workspace, length, blocks, rows } = this.layout;
    const { tape, places, unit } = this;
    const { re, im, count } = this.lines[0].gradient!;
    tape.loops.scatter(gradient, re, places[0], count);
    if (places.length > 1) tape.loops.scatter(gradient, im, places[1], count);
    workspace.kernel.project(gradient, unit, this.inverseNorms, 1, blocks, rows);
    const finite = Number.isFinite(tape.loops.total(gradient, length));
    if (!finite) workspace.clear(gradient, length);
    return finite;
  }
}

/** A table for the kernel's `gather`, of the real or the imaginary parts. */
function placesOf(layout: Layout, part: number): Address {
  const { workspace, dimension, size, complex } = layout;
  const table = workspace.allocate((size * dimension) / 2);
  const places = new Int32Array(workspace.heap.buffer, 8 * table, size * dimension);
  for (let i = 0, at = 0; i < size; i++) {
    for (let k = 0, first = layout.offset(i, part); k < dimension; k++) {
      places[at++] = first + (k << (1 + complex));
    }
  }
  return table;
}

function strayOf({ value }: Line): number | undefined {
  return value.parts
    .map((part) => value.view(part).find((entry) => !Number.isFinite(entry)))
    .find((entry) => entry !== undefined);
}
