// Keys for the members of public classes that users never see. With a plain name, a subclass that
// chose the same one would replace them. They are registered, so that parts pass between copies of
// the library (ESM, CJS, a worker's), and unlike #private they work through a Proxy.

/** What an instance was made with. */
export const OPTIONS: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.options');
/** What a description calls its class. Unlike the class's name, it survives a minifier. */
export const TYPE: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.type');
export const INVARIANCE: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.invariance');

/** Of an energy or a constraint: whether the representatives of cyclic orbits can stand for a whole frame. */
export const TAKES_ORBITS: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.takesOrbits');

// Constraints
export const CHART: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.chart');
export const FIT: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.fit');
export const NEAREST: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.nearest');
export const PENALIZED: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.penalized');
export const ROOTS: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.roots');

// Energies
export const BIND_TO: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.bindTo');
export const HAND_WRITTEN: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.handWritten');
export const HAS_CORNERS: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.hasCorners');
export const IS_COHERENCE: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.isCoherence');
export const HAS_REAL_GRADIENT: unique symbol = /* @__PURE__ */ Symbol.for(
  'orthoframe.hasRealGradient',
);
export const PAIR_WEIGHTS: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.pairWeights');
export const RECORDED: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.recorded');
export const RUNS_ON_KERNEL: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.runsOnKernel');
export const TAKES_ANY_PAIRS: unique symbol = /* @__PURE__ */ Symbol.for(
  'orthoframe.takesAnyPairs',
);
export const TERMS: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.terms');
export const WITH_MULTIPLICITIES: unique symbol = /* @__PURE__ */ Symbol.for(
  'orthoframe.withMultiplicities',
);

// Optimisers
export const CHECK: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.check');
export const DESCEND: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.descend');
export const KEEPS_SYMMETRY: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.keepsSymmetry');
export const LOWERS_COHERENCE: unique symbol = /* @__PURE__ */ Symbol.for(
  'orthoframe.lowersCoherence',
);

// Searches
export const BREED: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.breed');
/** The option by which a test gives a search its own clock. */
export const CLOCK: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.clock');
export const ENGINE: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.engine');

// Executors
export const SHARES_MEMORY: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.sharesMemory');
