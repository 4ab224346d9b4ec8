// The parts of a search as plain data, for plans, checkpoints and workers, and back.

import { ConstantModulus } from '../constraints/constant-modulus.js';
import { DiscretePhases } from '../constraints/discrete-phases.js';
import { NonNegative } from '../constraints/non-negative.js';
import { ProductStates } from '../constraints/product-states.js';
import { SparsePattern } from '../constraints/sparse-pattern.js';
import { Tight } from '../constraints/tight.js';
import { isRecord } from '../core/checks.js';
import { type Description, nameOf } from '../core/description.js';
import { Frame, isFrame } from '../core/frame.js';
import { RECORDED } from '../core/hidden.js';
import {
  type FrameData,
  packDoubles,
  packAllVectors,
  unpackDoubles,
  unpackFrame,
} from '../core/packed.js';
import type { Space } from '../core/shape.js';
import { mapInSteps, mapValuesInSteps, runSteps, type Steps } from '../core/steps.js';
import { PFrameEnergy, RieszEnergy, SmoothCoherenceEnergy } from '../energy/built-in.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { DesignEnergy } from '../energy/design-energy.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import { runsOnKernel } from '../energy/kernel-energy.js';
import {
  weightRows,
  weightColumns,
  weightsFromColumns,
  weightsFromRows,
} from '../energy/pair-weights.js';
import { SumEnergy } from '../energy/sum-energy.js';
import type { PairWeights } from '../kernel/weighted-pairs.js';
import { AlternatingProjectionOptimizer } from '../local/minimax/alternating-projection-optimizer.js';
import { MinimaxOptimizer } from '../local/minimax/minimax-optimizer.js';
import { OrbitOptimizer } from '../local/orbit-optimizer.js';
import { ConjugateGradientOptimizer } from '../local/smooth/conjugate-gradient-optimizer.js';
import { LbfgsOptimizer } from '../local/smooth/lbfgs-optimizer.js';
import { NelderMeadOptimizer } from '../local/smooth/nelder-mead-optimizer.js';
import { SharpeningOptimizer } from '../local/smooth/sharpening-optimizer.js';
import { SoftOptimizer } from '../local/soft/soft-optimizer.js';
import { CapCrossover, RotatedCrossover } from './strategies/crossover.js';
import { CyclicMutation } from './strategies/cyclic-mutation.js';
import { GroupCodeMutation } from './strategies/group-code-mutation.js';
import {
  HoleMutation,
  JitterMutation,
  PatchMutation,
  RestartMutation,
  SwapMutation,
  TurnMutation,
} from './strategies/mutation.js';
import { PhaseMutation } from './strategies/phase-mutation.js';
import { RemovalMutation, ResizeMutation } from './strategies/removal.js';
import {
  DiversitySelection,
  FitnessProportionalSelection,
  RankSelection,
  TournamentSelection,
} from './strategies/selection.js';
import { SymmetricMutation } from './strategies/symmetric-mutation.js';
import { WalkMutation } from './strategies/walk-mutation.js';

/** Every part that can be made from its description. Each constructor checks its own options. */
const PARTS: Record<string, new (options: never) => object> = {
  CoherenceEnergy,
  DesignEnergy,
  PFrameEnergy,
  RieszEnergy,
  SmoothCoherenceEnergy,
  SumEnergy,
  ConstantModulus,
  DiscretePhases,
  NonNegative,
  ProductStates,
  SparsePattern,
  Tight,
  AlternatingProjectionOptimizer,
  ConjugateGradientOptimizer,
  LbfgsOptimizer,
  MinimaxOptimizer,
  NelderMeadOptimizer,
  OrbitOptimizer,
  SharpeningOptimizer,
  SoftOptimizer,
  DiversitySelection,
  FitnessProportionalSelection,
  RankSelection,
  TournamentSelection,
  CapCrossover,
  RotatedCrossover,
  CyclicMutation,
  GroupCodeMutation,
  HoleMutation,
  JitterMutation,
  PatchMutation,
  PhaseMutation,
  RemovalMutation,
  ResizeMutation,
  RestartMutation,
  SwapMutation,
  SymmetricMutation,
  TurnMutation,
  WalkMutation,
};

/** The type of a description that holds the address of a user's module. */
export const MODULE = 'module';
/** That of one that holds the recording of a formula. Only a worker has the code to make it again. */
export const FORMULA = 'formula';

const moduleUrls = /* @__PURE__ */ new WeakMap<object, string>();

/** Lets workers load a part from the module that exports it. */
export function rememberModule(part: object, url: string): void {
  const type = descriptionOf(part)?.type;
  // A built-in part needs no module, unless it is a sum, which may hold code among its terms.
  if (!type || type === 'SumEnergy') moduleUrls.set(part, url);
}

/** That of a built-in part. A subclass may behave differently, so it has none. */
export function descriptionOf(part: object): Description | undefined {
  if (!Object.values(PARTS).some((builtIn) => part.constructor === builtIn)) return undefined;
  return (part as { toJSON(): Description }).toJSON();
}

/** Unlike the name of a class, that of a built-in part survives a minifier. */
export function stableNameOf(part: object): string {
  return ('name' in part ? undefined : descriptionOf(part)?.type) ?? nameOf(part);
}

interface PartData {
  description: Description;
  /** The addresses of the user's modules within it. */
  modules: string[];
  hasFormula: boolean;
}

/**
 * An object that stands for one search, usually its domain. Encoded parts are kept under it, and not
 * beyond it, as a user's weights may change between searches.
 */
export type Scope = { readonly size: number };

const encoded = /* @__PURE__ */ new WeakMap<Scope, Record<Form, WeakMap<object, PartData>>>();

/** `'json'` writes weights as text; `'shared'` puts them in memory that every thread can read. */
type Form = 'json' | 'shared';

/** Spares a search the encoding of the parts that were encoded before it had its domain. */
export function carryOver(from: Scope, to: Scope): void {
  const known = encoded.get(from);
  if (known) encoded.set(to, known);
}

/** A part as data, or nothing if it holds code of this thread. Formulas are such code, unless they are wanted for a space. */
export function* toPartData(
  part: object,
  scope: Scope,
  form: Form = 'json',
  formulasFor?: Space,
): Steps<PartData | undefined> {
  if (!encoded.has(scope)) encoded.set(scope, { json: new WeakMap(), shared: new WeakMap() });
  const known = encoded.get(scope)![form];
  const found = known.get(part);
  if (found) return found.hasFormula && !formulasFor ? undefined : found;
  const { size } = scope;
  const modules: string[] = [];
  let [whole, hasFormula] = [true, false];
  function* describe(one: object): Steps<unknown> {
    const url = moduleUrls.get(one);
    if (url !== undefined) {
      modules.push(url);
      return { type: MODULE, options: { url } };
    }
    const energy = one as EnergyFunction;
    const calls = formulasFor && runsOnKernel(energy) && (yield* energy[RECORDED](formulasFor));
    if (calls) {
      hasFormula = true;
      return { type: FORMULA, options: { calls } };
    }
    const description = descriptionOf(one);
    whole &&= description !== undefined;
    return description && { type: description.type, options: yield* encode(description.options) };
  }
  function* encode(value: unknown): Steps<unknown> {
    if (typeof value === 'function') {
      const weights = value as PairWeights;
      if (form === 'shared') {
        return { sharedRows: yield* weightRows(weights, size, SharedArrayBuffer) };
      }
      return { table: yield* packDoubles(yield* weightColumns(weights, size)) };
    }
    if (Array.isArray(value)) {
      return typeof value[0] === 'number' ? (value as number[]) : yield* mapInSteps(value, encode);
    }
    if (!isRecord(value)) return value;
    if (isFrame(value)) return { packed: yield* packAllVectors(value) };
    if ('evaluate' in value) return { component: yield* describe(value) };
    return yield* mapValuesInSteps(value, encode);
  }
  const description = (yield* describe(part)) as Description;
  if (whole) known.set(part, { description, modules, hasFormula });
  return known.get(part);
}

/** Makes a part from its data. One of a type that is not in the table is left to `others`. */
export function* restorePart(
  { type, options }: Description,
  others?: (description: Description) => object | undefined,
): Steps<object | undefined> {
  function* decode(value: unknown): Steps<unknown> {
    if (Array.isArray(value)) {
      return typeof value[0] === 'number'
        ? (value as number[]).slice()
        : yield* mapInSteps(value, decode);
    }
    if (!isRecord(value) || isFrame(value)) return value;
    if (typeof value.table === 'string') {
      return yield* weightsFromColumns(yield* unpackDoubles(value.table));
    }
    if (value.sharedRows instanceof Float64Array) return weightsFromRows(value.sharedRows);
    if (value.packed) return yield* unpackFrame(value.packed as FrameData<string>);
    if (value.format === 'orthoframe/frame') return Frame.fromJSON(value);
    if (value.component) return yield* restorePart(value.component as Description, others);
    return yield* mapValuesInSteps(value, decode);
  }
  return Object.hasOwn(PARTS, type)
    ? new PARTS[type]((yield* decode(options)) as never)
    : others?.({ type, options });
}

/** Makes a part that a plan describes. */
export function plannedPart<Part extends object>(description: Description): Part {
  return runSteps(restorePart(description)) as Part;
}
