import type { OrthoframeError } from '../core/errors.js';
import { sum } from '../core/lists.js';
import { type Steps, WORK_PER_PAUSE } from '../core/steps.js';
import type { Address } from '../kernel/kernel.js';
import type { Layout } from '../kernel/layout.js';
import type { Corners, Objective } from '../kernel/objective.js';
import { Multiplier } from './algebra/multiplier.js';
import { Entries } from './entries.js';
import { Fault, Undefined } from './fault.js';
import type { Node, Rule, Slot } from './node.js';
import type { Recording } from './recording.js';

/** The step over which the slopes at corners are measured. */
const PROBE_STEP = 1e-4;

interface Line extends Slot {
  readonly node: Node;
  readonly rule: Rule;
}

/** A recording with its buffers in a workspace. Values run forward through it, and gradients back. */
export class Program implements Objective {
  readonly logarithmic = false;
  readonly cost: number;
  readonly corners: Corners | undefined;
  private readonly multiplier: Multiplier;
  private readonly lines: Line[];
  /** Those that depend on the frame. The others are computed once. */
  private readonly varying: Line[];
  private due: Line[];
  private readonly unit: Address;
  private readonly inverseNorms: Address;
  private probe: { direction: Address; point: Address } | undefined;
  /** Whether the last evaluation gave NaN, and where it was stopped, if it was. */
  private failed = false;
  private stopped: { fault: Fault; line: Line } | undefined;

  constructor(
    private readonly recording: Recording,
    private readonly layout: Layout,
  ) {
    const { workspace } = layout;
    const multiplier = (this.multiplier = new Multiplier(workspace));
    const lines = new Map<Node, Line>();
    for (const node of recording.nodes) {
      const value = new Entries(multiplier, node.form);
      const inputs = node.inputs.map((input) => lines.get(input)!);
      lines.set(node, {
        node,
        value,
        gradient: undefined,
        rule: node.bind(value, inputs, multiplier),
      });
    }
    this.due = this.lines = [...lines.values()];
    this.varying = this.lines.filter(({ node }) => node.varies);
    this.cost = 3 * sum(this.varying.map(({ node }) => node.work));
    this.unit = workspace.allocate(layout.length);
    this.inverseNorms = workspace.allocate(2 * layout.blocks);
    this.corners = recording.hasCorners
      ? { round: (width) => this.round(width), measure: (x) => this.measureCorners(x) }
      : undefined;
  }

  *evaluate(x: Address, gradient?: Address): Steps<number> {
    const { workspace, length, blocks, rows } = this.layout;
    const { unit, inverseNorms, lines, varying } = this;
    workspace.kernel.normalize(x, unit, inverseNorms, blocks, rows);
    this.exchange(lines[0].value, unit, true);
    if (gradient !== undefined) workspace.clear(gradient, length);
    const result = lines[lines.length - 1];
    const ran = yield* this.sweep(this.due, false);
    if (ran) this.due = varying;
    const value = workspace.heap[result.value.re];
    if ((this.failed = !ran || !Number.isFinite(value))) return NaN;
    if (gradient === undefined || !result.node.varies) return value;

    for (const line of varying) {
      (line.gradient ??= new Entries(this.multiplier, line.node.form)).reset();
    }
    result.gradient!.addNumber(1);
    yield* this.sweep(varying, true);
    this.exchange(lines[0].gradient!, gradient, false);
    workspace.kernel.project(gradient, unit, inverseNorms, 1, blocks, rows);
    if (Number.isFinite(workspace.kernel.dot(gradient, unit, length))) return value;
    workspace.clear(gradient, length);
    this.failed = true;
    return NaN;
  }

  fault(): OrthoframeError | undefined {
    const { stopped, lines } = this;
    if (!this.failed) return undefined;
    const strayOf = ({ value }: Line): number | undefined =>
      [...(value.form.complex ? [value.view('im')] : []), value.view()]
        .map((part) => part.find((entry) => !Number.isFinite(entry)))
        .find((entry) => entry !== undefined);
    // What is not finite comes from an input that is not, or begins here.
    const straying = (line: Line): Line | undefined =>
      lines.find((input) => line.node.inputs.includes(input.node) && strayOf(input) !== undefined);
    let culprit = stopped?.line ?? lines[lines.length - 1];
    for (let input; (input = straying(culprit));) culprit = input;
    if (culprit === stopped?.line) return stopped.fault.of(culprit.node.method);
    const stray = strayOf(culprit);
    if (stray !== undefined) {
      return new Fault(`gives ${stray} at this frame`).of(culprit.node.method);
    }
    const first = lines.find((line) => strayOf(line) !== undefined) ?? culprit;
    return new Fault('has no finite derivative at this frame').of(first.node.method);
  }

  /** Computes the values of the lines, or last to first their derivatives. False if one is undefined. */
  private *sweep(lines: Line[], backward: boolean): Steps<boolean> {
    this.stopped = undefined;
    for (let k = 0, work = 0; k < lines.length; k++) {
      const line = lines[backward ? lines.length - 1 - k : k];
      const { node, rule, value } = line;
      if ((work += node.work) > WORK_PER_PAUSE) {
        work = 0;
        yield;
      }
      try {
        if (!backward) value.reset();
        const steps = backward ? rule.derivative(line.gradient!.settle()) : rule.value();
        if (steps) yield* steps;
        if (!backward) value.settle();
      } catch (error) {
        if (!(error instanceof Undefined)) {
          throw error instanceof Fault ? error.of(node.method) : error;
        }
        this.stopped = { fault: error, line };
        return false;
      }
    }
    return true;
  }

  /** Copies between the kernel's layout of a frame and a matrix with a vector a row. */
  private exchange(matrix: Entries, frame: Address, intoMatrix: boolean): void {
    const { layout } = this;
    const { dimension, size, complex } = layout;
    const { heap } = layout.workspace;
    const step = 2 << complex;
    for (let part = 0; part <= complex; part++) {
      for (let i = 0, k: number = part ? matrix.im : matrix.re; i < size; i++) {
        let place = frame + layout.offset(i, part);
        const end = k + dimension;
        if (intoMatrix) for (; k < end; place += step) heap[k++] = heap[place];
        else for (; k < end; place += step) heap[place] = heap[k++];
      }
    }
  }

  private round(width: number): void {
    for (const { rule } of this.varying) if (rule.corner) rule.corner.width = width;
  }

  private *measureCorners(x: Address): Steps<void> {
    const { layout, recording, unit } = this;
    const { workspace, length } = layout;
    const corners = this.varying.flatMap(({ rule }) => rule.corner ?? []);
    const { direction, point } = (this.probe ??= {
      direction: layout.place(recording.direction),
      point: workspace.allocate(length),
    });
    if (Number.isNaN(yield* this.evaluate(x))) return;
    for (const corner of corners) corner.watch();
    workspace.kernel.combine(point, 1, unit, PROBE_STEP, direction, length);
    if (Number.isNaN(yield* this.evaluate(point))) return;
    for (const corner of corners) corner.measure(PROBE_STEP);
  }
}
