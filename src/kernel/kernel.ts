/**
 * The hot loops. `assembly/` implements them in WebAssembly SIMD and `plain/` in TypeScript.
 *
 * Arrays live in one heap of doubles and are passed as indices into it. Flat arrays are padded to
 * a multiple of 8 entries.
 *
 * Vectors are stored two to a *block*, one in each SIMD lane. A block has `rows` rows of two
 * numbers: re and im of each coordinate in turn, or only re for a real frame.
 *
 * Two blocks I ≤ J make four *slots*, for the pairs (2I, 2J), (2I, 2J+1), (2I+1, 2J) and
 * (2I+1, 2J+1). A slot that is not a pair i < j of the frame has the squared overlap -1.
 */
export interface Kernel {
  dot(a: number, b: number, length: number): number;
  /** out = alpha·a + beta·b */
  combine(out: number, alpha: number, a: number, beta: number, b: number, length: number): void;
  /** y = scale·(y + alpha·x); returns y·z. One pass of the L-BFGS recursion. */
  addThenDot(y: number, alpha: number, x: number, scale: number, z: number, length: number): number;
  maximum(values: number, length: number): number;

  /** Writes the unit vectors of `x`, and one over each norm. */
  normalize(x: number, unit: number, inverseNorms: number, blocks: number, rows: number): void;
  /** Removes from each gradient its radial part, and multiplies it by `scale` over the norm. */
  project(
    gradient: number,
    unit: number,
    inverseNorms: number,
    scale: number,
    blocks: number,
    rows: number,
  ): void;
  /**
   * Fills the slots of the blocks `from` ≤ I < `to` with inner products and squared overlaps,
   * for the pairs with i < `leading`. Returns the padded number of slots.
   */
  overlaps(
    unit: number,
    products: number,
    squares: number,
    size: number,
    leading: number,
    rows: number,
    complex: number,
    from: number,
    to: number,
  ): number;
  /** Adds half the gradient of Σ weight·square over the same slots. `scratch` holds 4·rows. */
  accumulate(
    unit: number,
    products: number,
    weights: number,
    gradient: number,
    scratch: number,
    size: number,
    rows: number,
    complex: number,
    from: number,
    to: number,
  ): void;

  /** With b = u·scale: writes b^(exponent-1) and returns Σ b^exponent. Skips b ≤ `cut`. */
  powerWeights(
    squares: number,
    weights: number,
    length: number,
    scale: number,
    exponent: number,
    cut: number,
  ): number;
  /**
   * With b = gap / max(1-u, gap): writes b^(exponent+1) and returns Σ b^exponent, continued
   * linearly in u where 1-u < gap. Skips b ≤ `cut`.
   */
  rieszWeights(
    squares: number,
    weights: number,
    length: number,
    gap: number,
    exponent: number,
    cut: number,
  ): number;
  /**
   * Writes h = max(0, u + shift - level) and returns Σ h. `out` gets the count of h > 0 and Σ h².
   */
  hingeWeights(
    squares: number,
    shifts: number,
    weights: number,
    length: number,
    level: number,
    out: number,
  ): number;
  /** Replaces each square by its root, at most 1, and leaves the -1 of an empty slot. */
  takeRoots(squares: number, length: number): void;
  /** Turns dW/dx into dW/d(x²), which is 0 for an empty slot or an orthogonal pair. */
  divideByRoots(weights: number, roots: number, length: number): void;

  /**
   * Samples are statistics, so they are held in single precision: four to a *quad*, which has a row
   * of four floats for the re and for the im of each coordinate. This fills quads with standard
   * normal entries, from four xoshiro128+ streams of four 32-bit words each.
   */
  gaussians(state: number, out: number, quads: number, dimension: number, complex: number): void;
  /**
   * For each sample, its largest squared overlap with a frame of interleaved floats (as a float),
   * and the index of that vector (as a 32-bit integer). `quads` is even.
   */
  nearest(
    samples: number,
    quads: number,
    frame: number,
    size: number,
    dimension: number,
    squares: number,
    indices: number,
  ): void;
}

/** A kernel with a heap of its own. */
export interface Machine {
  readonly kernel: Kernel;
  /** Makes room for `length` doubles, keeping the contents, and returns the heap. */
  reserve(length: number): Float64Array;
}
