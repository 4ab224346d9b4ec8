import { checkFunction } from '../core/checks.js';
import { show } from '../core/errors.js';
import {
  BIND_TO,
  HAND_WRITTEN,
  HAS_CORNERS,
  INVARIANCE,
  HAS_REAL_GRADIENT,
  OPTIONS,
  RECORDED,
} from '../core/hidden.js';
import { type Invariance, NOT_INVARIANT } from '../core/invariance.js';
import type { Space } from '../core/shape.js';
import { done, runSteps, type Steps } from '../core/steps.js';
import { energyFault, type EnergyFunction } from '../energy/energy-function.js';
import { KernelEnergy } from '../energy/kernel-energy.js';
import type { Objective } from '../kernel/objective.js';
import type { Pairs } from '../kernel/pairs.js';
import { frameCall } from './call.js';
import type { FormulaMatrix, Operand } from './formula-matrix.js';
import { repeatCalls, writeCalls } from './portable.js';
import { Program } from './program.js';
import { callOf, isFormulaMatrix, matrixOf } from './recorder.js';
import { Recording } from './recording.js';

/** A sweep passes through many shapes, and a recording may hold large tables. */
const MOST_RECORDINGS = 8;

/**
 * From the frame F, which is n×d with a unit vector in each row, to one real number. `constant`
 * lifts a number or a matrix that must come first, as in `constant(A).mmul(F)`.
 */
export type Formula = (
  F: FormulaMatrix,
  tools: { constant: (value: Operand) => FormulaMatrix },
) => FormulaMatrix;

const TOOLS = { constant: (value: Operand): FormulaMatrix => matrixOf(callOf(value, 'constant')) };

/**
 * An energy that is written as a formula on matrices, and differentiated in reverse mode. The
 * function is called once for each shape and field, and must give the same formula each time.
 *
 * @example
 * ```ts
 * import { findMinimum } from 'orthoframe';
 * import { FormulaEnergy } from 'orthoframe/formula';
 *
 * const energy = new FormulaEnergy((F) => F.gram().abs2().logDet().neg());
 * const best = await findMinimum({ dimension: 4, size: 16, energy, maxGenerations: 1 });
 * console.log(best.energy.toFixed(6)); // 1.960859
 * ```
 */
export class FormulaEnergy extends KernelEnergy {
  private readonly [OPTIONS]: { formula: Formula; recordings: Map<string, Recording> };

  constructor(formula: Formula) {
    super();
    this[OPTIONS] = { formula: checkFunction('formula', formula), recordings: new Map() };
  }

  /** @internal */
  [INVARIANCE](): Invariance {
    return NOT_INVARIANT;
  }

  /** @internal */
  [BIND_TO](pairs: Pairs): Steps<Objective> {
    return done(new Program(recordingOf(this, pairs), pairs));
  }

  /** @internal */
  override [HAS_CORNERS](space: Space): boolean {
    return recordingOf(this, space).hasCorners;
  }

  /** @internal */
  override [HAND_WRITTEN](space: Space): EnergyFunction[] {
    const { calls } = recordingOf(this, space);
    return calls.some(({ method, rest }) => method === 'map' && rest[1]) ? [this] : [];
  }

  /** @internal */
  override [HAS_REAL_GRADIENT](space: Space): boolean {
    const { calls } = recordingOf(this, space);
    return calls.every(({ method, node }) => method !== 'imag' && !node.form.complex);
  }

  /** @internal */
  override [RECORDED](space: Space): Steps<string | undefined> {
    return writeCalls(recordingOf(this, space).calls);
  }
}

function recordingOf(energy: FormulaEnergy, { dimension, size, field }: Space): Recording {
  const { formula, recordings } = energy[OPTIONS];
  const key = `${dimension} ${size} ${field}`;
  if (recordings.has(key)) return recordings.get(key)!;
  const space = { dimension, size, field };
  const frame = frameCall(space);
  const result: unknown = formula(matrixOf(frame), TOOLS);
  if (!isFormulaMatrix(result)) {
    throw energyFault(
      energy,
      `got ${show(result)} from its formula; return what a method gave, such as F.abs().sum()`,
    );
  }
  const recording = new Recording(space, frame, callOf(result, 'return'));
  if (recordings.size === MOST_RECORDINGS) recordings.clear();
  recordings.set(key, recording);
  return recording;
}

/** The energy that another thread recorded. */
export function repeatedFormula(text: string): FormulaEnergy {
  return new FormulaEnergy((F) => matrixOf(runSteps(repeatCalls(text, callOf(F, 'F')))));
}
