import { Matrix } from 'ml-matrix';
import { checkGradient, createRandom, Frame, mutuallyUnbiasedBases, sicPovm } from 'orthoframe';
import { FormulaEnergy } from 'orthoframe/formula';
import { describe, expect, test } from 'vitest';
import { OPERATIONS } from '../../src/formula/operations/index.js';
import { fieldOf, FORMULAS } from '../support/formulas.js';
import { disguise, expectNear, random } from '../support/frames.js';
import { plainValue } from '../support/plain-formula.js';

const FIELDS = ['real', 'complex'];

function table(rows, columns, seed, complex = false) {
  const draw = createRandom(seed);
  const entry = () => (complex ? [draw.normal(), draw.normal()] : draw.normal());
  return Array.from({ length: rows }, () => Array.from({ length: columns }, entry));
}

/** One number in which every entry has a weight of its own, and blocks do not cancel. */
const mixed = (A, complex) =>
  A.mul(table(A.rows, A.columns, 77, complex))
    .real()
    .add(0.3)
    .abs2()
    .sum();

/** The value against plain arithmetic, and the gradient against its differences along a few directions. */
function expectRight(formula, frame, tolerance = 1e-6) {
  const energy = new FormulaEnergy(formula);
  const expected = plainValue(formula, frame);
  expectNear(energy.evaluate(frame), expected, 1e-4 * tolerance * (1 + Math.abs(expected)));
  const [x, gradient] = [frame.toInterleaved(), energy.gradient(frame)];
  for (const seed of [501, 502]) {
    const direction = random(frame.dimension, frame.size, seed, frame.field).toInterleaved();
    const at = (step) =>
      plainValue(
        formula,
        Frame.fromInterleaved(
          frame.dimension,
          x.map((e, k) => e + step * direction[k]),
        ),
      );
    const slope = gradient.reduce((sum, entry, k) => sum + entry * direction[k], 0);
    const measured = (at(1e-6) - at(-1e-6)) / 2e-6;
    expectNear(
      slope,
      measured,
      tolerance * (Math.hypot(...gradient) + 0.1 * Math.abs(expected) + 0.1),
    );
  }
}

const square = (F) => F.mmul(table(F.columns, F.rows, 1)).add(table(F.rows, F.rows, 2));
const hermitian = (F) => square(F).add(square(F).adjoint());
const positive = (A) => A.abs2().add(0.2);
const blocks = (F) => square(F).subsets(3);

/** For each method: its uses, on real and on complex frames. */
const USES = {
  add: [
    (F) => F.add(F.exp()),
    (F) => F.add(2),
    (F) => F.add(F.get(1, 2)),
    (F) => blocks(F).add(table(3, 3, 4)),
  ],
  sub: [
    (F) => F.sub(F.exp()),
    (F, c) => c(2).sub(F),
    (F) => F.sub({ re: 1, im: 2 }),
    (F) => blocks(F).trace().sub(F),
  ],
  mul: [
    (F) => F.mul(F),
    (F) => F.mul(F.exp().conj()),
    (F) => F.mul({ re: 2, im: -1 }),
    (F) => F.mul(table(5, 3, 4, true)),
  ],
  div: [
    (F) => F.div(F.add(2)),
    (F) => F.div(4),
    (F) => F.div({ re: 1, im: 3 }),
    (F, c) => c(1).div(F.add(3)),
  ],
  neg: [(F) => F.neg()],
  pow: [
    ...[0, 1, 2, 3, 6, 13, -1, -3, 2.5, -0.5].map((p) => (F) => F.add(1.5).pow(p)),
    ...[0.5, 1.5, 2, 3, 4].map((p) => (F) => F.abs().pow(p)),
    (F) => F.add(2).pow(F),
    (F, c) => c(2).pow(F.real()),
    (F) => F.add(2).pow(table(5, 3, 4)),
  ],
  sqrt: [(F) => positive(F).sqrt(), (F) => F.add(2).sqrt()],
  exp: [(F) => F.exp(), (F) => F.real().exp()],
  log: [(F) => positive(F).log(), (F) => F.add(2).log()],
  abs: [(F) => F.abs(), (F) => F.abs().abs(), (F) => square(F).abs().pairs().abs2()],
  abs2: [(F) => F.abs2()],
  real: [(F) => F.real()],
  imag: [(F) => F.imag(), (F) => F.mul(table(5, 3, 4, true)).imag()],
  conj: [(F) => F.conj()],
  map: [(F) => F.real().map(Math.tanh), (F) => F.abs2().map(Math.sin, Math.cos)],
  mmul: [
    (F) => F.mmul(F.adjoint()),
    (F) => F.mmul(table(3, 7, 4, true)),
    (F, c) => c(table(9, 5, 4)).mmul(F),
    (F) => F.real().mmul(F.transpose()),
    (F) => blocks(F).mmul(blocks(F)),
    (F) => F.mmul(blocks(F)),
  ],
  transpose: [(F) => F.transpose(), (F) => blocks(F).transpose()],
  adjoint: [(F) => F.adjoint()],
  gram: [(F) => F.gram(), (F) => F.transpose().gram(), (F) => blocks(F).gram()],
  normalizeRows: [(F) => F.transpose().normalizeRows(), (F) => blocks(F).normalizeRows()],
  inverse: [
    (F) => square(F).inverse(),
    (F) =>
      blocks(F)
        .gram()
        .add(table(3, 3, 9))
        .inverse(),
  ],
  logDet: [(F) => square(F).logDet(), (F) => blocks(F).logDet()],
  trace: [
    (F) => square(F).trace(),
    (F) => F.mmul(F.exp().adjoint()).trace(),
    (F) => blocks(F).mmul(blocks(F)).trace(),
  ],
  eigenvalues: [1, 2, 3, 5].map((k) => (F) => hermitian(F).subsets(k).eigenvalues()),
  get: [(F) => F.get(4, 1), (F) => blocks(F).get(2, 0), (F) => square(F).offDiagonal().get(1, 1)],
  offDiagonal: [(F) => square(F).offDiagonal(), (F) => blocks(F).offDiagonal()],
  pairs: [(F) => square(F).pairs(), (F) => blocks(F).pairs()],
  subsets: [blocks, (F) => square(F).subsets(4).subsets(2)],
  sum: [(F) => F.sum(), (F) => blocks(F).sum()],
  max: [
    (F) => F.real().max(),
    (F) => blocks(F).abs().max(),
    (F) => F.gram().trace().add(F.real()).max(),
  ],
  min: [(F) => F.real().min(), (F) => F.abs().min()],
};

test('every operation has a test', () =>
  expect(Object.keys(USES).sort()).toEqual(Object.keys(OPERATIONS).sort()));

test.each(Object.keys(USES))('%s has the right value and gradient', (method) => {
  for (const use of USES[method]) {
    for (const field of FIELDS) {
      const formula = (F, { constant }) => mixed(use(F, constant), field === 'complex');
      expectRight(formula, random(3, 5, 3, field));
    }
  }
});

test.each([1, 2, 7, 18, 41])('products and factorisations of order %i are right', (n) => {
  for (const field of FIELDS) {
    const frame = random(n + 2, n, n, field);
    for (const use of [
      (F) => square(F).inverse(),
      (F) => square(F).logDet(),
      (F) => hermitian(F).eigenvalues(),
    ]) {
      expectRight((F) => mixed(use(F)), frame, 1e-5);
    }
  }
});

test('large matrices keep their identities', () => {
  for (const field of FIELDS) {
    const frame = random(300, 261, 1, field);
    const direct = new FormulaEnergy((F) => F.gram().logDet().add(F.gram().inverse().trace()));
    const spectral = new FormulaEnergy((F) => {
      const values = F.gram().eigenvalues();
      return values.log().add(values.pow(-1)).sum();
    });
    expectNear(direct.evaluate(frame), spectral.evaluate(frame), 1e-8);
    expectNear(direct.gradient(frame), spectral.gradient(frame), 1e-8);
  }
});

/** Each keeps entries of the order of 1, and away from any corner or pole. */
const STEPS = [
  (A, B) => A.add(B),
  (A, B) => A.sub(B.conj()),
  (A, B) => A.mul(B),
  (A, B) => A.div(positive(B)),
  (A, B) => A.mmul(B).div(3),
  (A, B) => A.mul(B.get(0, 1)),
  (A, B) => A.mul(B.trace().div(4)),
  (A, B) => A.sub(B.real().max()),
  (A, B) => A.add(B.subsets(2).abs2().sum().div(40)),
  (A, B) => A.mul(B.add(B.adjoint()).eigenvalues().min().div(3)),
  (A, B) => A.add(B.pairs().imag().sum().div(3)),
  (A) => A.neg().transpose(),
  (A) => A.adjoint().offDiagonal(),
  (A) => A.gram().div(3),
  (A) => A.add(0.1).normalizeRows(),
  (A) => positive(A).sqrt(),
  (A) => positive(A).log(),
  (A) => A.div(positive(A)).exp(),
  (A) => A.pow(2).div(2),
  (A) => A.add(0.37).abs(),
  (A) => A.real().map(Math.sin),
  (A) => A.gram().add(Matrix.eye(4)).inverse(),
  (A) => A.mul(A.gram().add(Matrix.eye(4)).logDet().div(4)),
];

test('random formulas have the right value and gradient', () => {
  for (let seed = 0; seed < 300; seed++) {
    const formula = (F) => {
      const draw = createRandom(seed);
      const made = [F.gram(), square(F).div(2), F.mmul(table(3, 4, seed, seed % 3 === 0))];
      for (let left = 2 + (seed % 7); left > 0; left--) {
        const [A, B] = [made.at(-1 - draw.integer(2)), made[draw.integer(made.length)]];
        made.push(STEPS[draw.integer(STEPS.length)](A, B));
      }
      return mixed(made.at(-1).add(made.at(-2)), true);
    };
    expectRight(formula, random(3, 4, seed, FIELDS[seed % 2]), 1e-5);
  }
});

describe('known values', () => {
  test('gram is that of a Frame, and pairs run along its rows', () => {
    const frame = random(3, 4);
    const at = (formula) => new FormulaEnergy(formula).evaluate(frame);
    expectNear(
      at((F) => F.gram().get(1, 3).imag()),
      frame.gram().im[7],
      1e-15,
    );
    expectNear(
      at((F) => F.gram().pairs().get(0, 4).abs()),
      frame.overlap(1, 3),
      1e-15,
    );
  });

  test.each([2, 3, 4])('the log-determinant of a SIC in dimension %i', (d) => {
    const expected = (d * d - 1) * Math.log(1 + 1 / d) - Math.log(d);
    expectNear(new FormulaEnergy(FORMULAS['log-det']).evaluate(sicPovm(d)), expected, 1e-10);
  });

  test.each(Object.keys(FORMULAS))('%s passes checkGradient', (name) => {
    const frame = random(4, 9, 1, fieldOf(name));
    expectRight(FORMULAS[name], frame);
    expect(checkGradient(new FormulaEnergy(FORMULAS[name]), frame).ok).toBe(true);
  });

  test('an operand may be rows, typed rows, a Frame or a Matrix', () => {
    const [frame, other] = [random(3, 4), random(3, 4, 2, 'real')];
    const rows = other.toVectors().map((vector) => vector.map(({ re }) => re));
    const forms = [
      rows.map((row) => Float64Array.from(row)),
      other,
      new Matrix(rows),
      other.toArrays(),
      other.toVectors(),
    ];
    const at = (operand) => new FormulaEnergy((F) => F.sub(operand).abs2().sum()).evaluate(frame);
    for (const form of forms) expect(at(form)).toBe(at(rows));
  });
});

describe('gradients stay finite', () => {
  const bases = mutuallyUnbiasedBases(3, 2);
  test.each([
    ['abs', (F) => F.gram().abs().sum()],
    ['sqrt', (F) => F.abs2().sqrt().sum()],
    ['a complex root', (F) => F.sqrt().real().sum()],
    ['a fractional power', (F) => F.gram().abs().pow(0.3).sum()],
    ['entropy', (F) => F.abs2().mul(F.abs2().log()).sum()],
    ['an estimated map', (F) => F.abs2().map(Math.sqrt).sum()],
    ['a pole on the diagonal', (F) => F.gram().abs2().neg().add(1).pow(-1.5).offDiagonal().sum()],
    ['the largest logarithm', (F) => F.abs2().log().max()],
    ['tied entries', (F) => F.gram().pairs().abs().max()],
    ['repeated eigenvalues', (F) => F.gram().eigenvalues().max()],
    ['roots of zero eigenvalues', (F) => F.gram().eigenvalues().sqrt().sum()],
    [
      'the entropy of eigenvalues',
      (F) => F.gram().eigenvalues().mul(F.gram().eigenvalues().log()).sum(),
    ],
    ['blocks', FORMULAS.isometry],
  ])('%s', (_, formula) => {
    const energy = new FormulaEnergy(formula);
    for (const frame of [bases, disguise(bases), bases.select([0, 1, 2])]) {
      expect([energy.evaluate(frame), ...energy.gradient(frame)].every(Number.isFinite)).toBe(true);
    }
  });

  test('and right, for a smooth function of repeated eigenvalues', () => {
    const frame = disguise(mutuallyUnbiasedBases(4).select([0, 1, 2, 3, 4, 9]));
    const spectral = new FormulaEnergy((F) => F.gram().eigenvalues().pow(3).sum());
    const direct = new FormulaEnergy((F) => F.gram().mmul(F.gram()).mmul(F.gram()).trace());
    expectNear(spectral.gradient(frame), direct.gradient(frame), 1e-12);
  });

  test('and right, where only some triples have repeated eigenvalues', () => {
    const bases = mutuallyUnbiasedBases(4);
    const triples = (F) => F.gram().subsets(3);
    const spectral = new FormulaEnergy((F) => triples(F).eigenvalues().pow(3).sum());
    const direct = new FormulaEnergy((F) =>
      triples(F).mmul(triples(F)).mmul(triples(F)).trace().sum(),
    );
    // Three vectors of one basis come first, last and in between.
    for (const chosen of [
      [0, 1, 2, 4, 9, 10, 11],
      [4, 0, 1, 9, 2, 3, 13],
    ]) {
      const frame = disguise(bases.select(chosen));
      expectNear(spectral.gradient(frame), direct.gradient(frame), 1e-10);
    }
  });
});

test('a real frame has an imaginary gradient where the formula is not its own mirror image', () => {
  const frame = random(3, 4, 1, 'real');
  for (const formula of [
    (F) => F.imag().sum(),
    (F) =>
      F.mmul(table(3, 2, 1, true))
        .abs2()
        .sum(),
  ]) {
    expect(checkGradient(new FormulaEnergy(formula), frame).ok).toBe(true);
  }
});

test('the imaginary part of real entries takes nothing from their gradient', () => {
  const first = (F) => F.abs2().get(0, 0);
  const beside = (F) => {
    const squares = F.abs2();
    return squares.imag().sum().mul(1e20).add(squares.get(0, 0));
  };
  const [plain, other] = [first, beside].map((one) =>
    new FormulaEnergy(one).gradient(random(2, 1)),
  );
  expectNear(other, plain, 1e-15);
});

test('a formula that is real only is checked on a real frame', () => {
  const energy = new FormulaEnergy((F) => F.gram().pairs().max());
  expect(checkGradient(energy, random(3, 4, 1, 'real')).ok).toBe(true);
});

test('so is one with a complex constant', () => {
  const energy = new FormulaEnergy((F) =>
    F.gram()
      .pairs()
      .max()
      .add(
        F.mmul(table(3, 2, 1, true))
          .abs2()
          .sum(),
      ),
  );
  expect(checkGradient(energy, random(3, 4, 1, 'real')).ok).toBe(true);
});

test('a determinant may lie beyond the doubles', () => {
  const steep = [
    [1e40, 0],
    [0, 1e280],
  ];
  const energy = new FormulaEnergy((F, { constant }) =>
    constant(steep).logDet().add(F.abs2().sum()),
  );
  expectNear(energy.evaluate(random(2, 1)), 320 * Math.LN10 + 1, 1e-10);
});
