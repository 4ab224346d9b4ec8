import { checkChoice } from '../core/checks.js';
import { builtOrbits, frameOfOrbits } from '../core/cyclic.js';
import { invalid, refusal } from '../core/errors.js';
import { checkFits } from '../core/fit.js';
import { checkFrame, dataOf, type Frame, withoutParameters } from '../core/frame.js';
import { CHART, FIT, INVARIANCE, NEAREST, TAKES_ORBITS } from '../core/hidden.js';
import { type Invariance, NOT_INVARIANT } from '../core/invariance.js';
import { range } from '../core/lists.js';
import { drawnFrame } from '../core/make-frame.js';
import { parametersOf } from '../core/parameters.js';
import { createRandom, type Random } from '../core/random.js';
import {
  checkShape,
  type Field,
  fieldOf,
  type FieldOptions,
  type Shape,
  type Space,
} from '../core/shape.js';
import { pauseIfLarge, mapResult, type Steps } from '../core/steps.js';
import { largestDifference } from '../core/vectors.js';
import type { Geometry, GeometryName, PairsMaker } from '../geometry/geometry.js';
import { LINES } from '../geometry/lines.js';
import { POINTS } from '../geometry/points.js';
import { DensePairs, forEachRoot, type PairVisitor } from '../kernel/dense-pairs.js';
import { Layout } from '../kernel/layout.js';
import type { PairOptions, Pairs } from '../kernel/pairs.js';
import { stepsWithWorkspace, type Workspace } from '../kernel/workspace.js';
import type { Chart } from './chart.js';
import { type Constraint, isConstraint, type Setting, unmet } from './constraint.js';
import { afterFixed, FixedChart, withoutFixed } from './fixed.js';
import { FREE } from './free.js';

/** Restrictions on where the vectors go. */
export interface ConstraintOptions {
  /** The first vectors of the result, unchanged. The size counts them. */
  fixed?: Frame;
  /** Holds for every vector that is not fixed. */
  constraint?: Constraint;
}

/** What is spread, and where it may go. */
export interface DomainOptions extends FieldOptions, ConstraintOptions {
  /** `'points'` are real, and their products are signed. Default `'lines'`. */
  geometry?: GeometryName;
}

export const DOMAIN_KEYS = ['field', 'geometry', 'fixed', 'constraint'] as const;

/** The set of frames that a search moves in. */
export interface Domain extends Space {
  readonly geometry: Geometry;
  readonly constraint: Constraint;
  readonly fixed?: Frame;
}

const GEOMETRIES: Record<GeometryName, Geometry> = { lines: LINES, points: POINTS };

export function freeDomain({ dimension, size, field }: Space, geometry = LINES): Domain {
  return { dimension, size, field, geometry, constraint: FREE };
}

export function resolveGeometry(geometry: GeometryName = 'lines'): Geometry {
  return GEOMETRIES[checkChoice('geometry', geometry, Object.keys(GEOMETRIES) as GeometryName[])];
}

export function resolveDomain(
  options: Shape & DomainOptions,
  geometry = resolveGeometry(options.geometry),
): Domain {
  const { dimension, size, fixed, constraint = FREE } = options;
  checkShape(dimension, size);
  const asked = fieldOf(options, geometry.signed);
  if (!isConstraint(constraint)) {
    throw invalid('constraint', 'a constraint, such as new ConstantModulus()', constraint);
  }
  const held = fixed === undefined ? 0 : checkFrame(fixed, 'fixed').size;
  if (held > size) {
    throw refusal(`fixed has ${held} vectors, but the size, which counts them, is ${size}.`);
  }
  const field = constraint[FIT]({ dimension, size, field: asked }, held);
  if (fixed && field !== asked && fixed.field !== field) {
    throw unmet(constraint, 'is real, and cannot be combined with complex fixed vectors');
  }
  if (fixed) checkFits('fixed', fixed, { dimension, size: held, field });
  return { dimension, size, field, geometry, constraint, fixed: fixed && withoutParameters(fixed) };
}

/** For a user's code: the options that resolve to this domain of lines or points. */
export function optionsOf({ field, geometry, fixed, constraint }: Domain): DomainOptions {
  return {
    field,
    ...(geometry !== LINES && { geometry: geometry.name as GeometryName }),
    ...(fixed && { fixed }),
    ...(constraint !== FREE && { constraint }),
  };
}

export function domainInvariance({ constraint, fixed }: Domain): Invariance {
  return fixed ? NOT_INVARIANT : constraint[INVARIANCE];
}

/** Whether the orbits of its vectors under a cyclic group lie in it too. */
export function takesOrbitsIn({ geometry, constraint, fixed }: Domain): boolean {
  return geometry.rank === 1 && !fixed && constraint[TAKES_ORBITS] === true;
}

/** A frame of the domain near the given one, which is returned as it is if it already lies there. */
export function admit(
  domain: Domain,
  frame: Frame,
  random: Random,
  relatives: readonly Frame[] = [],
): Steps<Frame> {
  return nearestIn(domain, frame, { random, relatives, isStart: false });
}

/** The same for a frame that a search starts from, which may take more work. */
export function admitStart(domain: Domain, frame: Frame, random = createRandom(0)): Steps<Frame> {
  return nearestIn(domain, frame, { random, relatives: [], isStart: true });
}

export function* randomFrameIn(domain: Domain, random: Random): Steps<Frame> {
  return yield* admit(domain, yield* drawnFrame(domain, random), random);
}

/** The restricted domain that a frame was last admitted to, which spares it the work of a second time. */
const admitted = /* @__PURE__ */ new WeakMap<Frame, Domain>();

function* nearestIn(
  domain: Domain,
  frame: Frame,
  { random, relatives, isStart }: Pick<Setting, 'random' | 'relatives' | 'isStart'>,
): Steps<Frame> {
  const { fixed, constraint, geometry, field } = domain;
  if (fixed?.size === domain.size) return fixed;
  if (admitted.get(frame) === domain) return frame;
  const orbits = takesOrbitsIn(domain) ? builtOrbits(frame) : undefined;
  if (orbits?.group.field === field) {
    const given = orbits.representatives;
    const setting = { random, relatives: [], isStart };
    const representatives = yield* nearestIn({ ...domain, size: given.size }, given, setting);
    return representatives === given ? frame : frameOfOrbits({ ...orbits, representatives });
  }
  const first = fixed?.size ?? 0;
  const given = fixed ? withoutFixed(frame, first) : frame;
  yield* pauseIfLarge(dataOf(given).length);
  const nearest = yield* constraint[NEAREST](yield* geometry.nearest(given), {
    field,
    geometry,
    first,
    random,
    relatives,
    isStart,
  });
  yield* pauseIfLarge(dataOf(given).length);
  const same =
    nearest === given ||
    (!parametersOf(nearest) && largestDifference(dataOf(nearest), dataOf(given)) < 1e-14);
  // Parameters that this constraint did not give are those of another search.
  const moving = same ? withoutParameters(given) : nearest;
  const result = fixed ? afterFixed(fixed, moving) : moving;
  // Without restrictions only the geometry has work to do, and it remembers where that is long.
  if (fixed || constraint !== FREE) admitted.set(result, domain);
  return result;
}

export const DENSE: PairsMaker = (workspace, space, options) =>
  new DensePairs(workspace, space, options);

/** The pairs that a descent can change: all but those of two fixed vectors. */
export function pairsOf(
  workspace: Workspace,
  domain: Domain,
  options: PairOptions = {},
  make = DENSE,
): Pairs {
  return domain.geometry.pairs(workspace, domain, { held: domain.fixed?.size, ...options }, make);
}

/** The doubles that its pairs take, with this many arrays as long as a frame. */
export function roomFor(domain: Domain, arrays: number): number {
  const { field, dimension, size, geometry } = domain;
  return (
    arrays * (field === 'real' ? 1 : 2) * dimension * size + (geometry.extraRoom?.(domain) ?? 0)
  );
}

/** A chart of the domain that starts at one of its frames. */
export function chartOf(layout: Layout, { fixed, constraint }: Domain, frame: Frame): Steps<Chart> {
  if (!fixed) return constraint[CHART](layout, frame, 0);
  const { workspace, dimension, size, field } = layout;
  const moving = new Layout(workspace, { dimension, size: size - fixed.size, field });
  const inner = constraint[CHART](moving, withoutFixed(frame, fixed.size), fixed.size);
  return mapResult(inner, (chart) => new FixedChart(layout, fixed, moving, chart));
}

/** The entries of a chart's parameters that are not padding, for methods that work on plain arrays. */
export function* livePlaces(layout: Layout, domain: Domain): Steps<number[]> {
  const random = createRandom(0);
  const { parameters, length } = yield* chartOf(
    layout,
    domain,
    yield* randomFrameIn(domain, random),
  );
  return range(length).filter((k) => layout.workspace.heap[parameters + k] !== 0);
}

/** Streams the root of the closeness of each pair i < j with i below `leading`. */
export function forEachRootIn(
  frame: Frame,
  field: Field,
  geometry: Geometry,
  leading: number,
  visit: PairVisitor,
): Steps<void> {
  return stepsWithWorkspace((workspace) => {
    const domain = freeDomain({ dimension: frame.dimension, size: frame.size, field }, geometry);
    const pairs = pairsOf(workspace, domain, { leading });
    return forEachRoot(pairs, pairs.place(dataOf(frame)), visit);
  });
}
