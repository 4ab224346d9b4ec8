import * as o from 'orthoframe';
import { FormulaEnergy } from 'orthoframe/formula';
import { expect, test, vi } from 'vitest';
import { expectNear, failure, random } from '../support/frames.js';

const frame = random(3, 5);
const at = (formula, where = frame) => new FormulaEnergy(formula).evaluate(where);

test.each([
  [(F) => F.mmul(F).sum(), /mmul got a 5×3 matrix and a 5×3 matrix/],
  [(F) => F.add(F.transpose()).sum(), /add got a 5×3 matrix and a 3×5 matrix/],
  [(F) => F.div([[1, 2, 3]]).sum(), /div got a 5×3 matrix and a 1×3 matrix/],
  [
    (F) => F.gram().subsets(2).trace().mul(F.gram().subsets(4).trace()),
    /mul got 10 blocks.*5 blocks/,
  ],
  ...['inverse', 'logDet', 'trace', 'eigenvalues', 'offDiagonal', 'pairs'].map((method) => [
    (F) => F[method]().sum(),
    new RegExp(`${method} needs a square matrix; got a 5×3`),
  ]),
  [(F) => F.gram().subsets(6).sum(), /subsets needs a whole number from 1 to 5/],
  [(F) => F.get(5, 0), /get has no entry \(5, 0\)/],
  [(F) => F.get(0), /get has no entry \(0, undefined\)/],
  [(F) => F.abs2(), /abs2 comes last and gives a 5×3 matrix/],
  [(F) => F.gram().subsets(2).logDet(), /logDet comes last and gives 10 blocks/],
  [(F) => F.sum(), /sum comes last and gives complex entries; take real\(\)/],
  [(F) => F.gram().get(0, 1), /get comes last and gives complex/],
  [(F) => F.gram().max(), /max got complex entries/],
  [(F) => F.map(Math.sin).sum(), /map got complex entries/],
  [(F) => F.real().map('sin').sum(), /map needs a function/],
  [
    (F) =>
      F.real()
        .map(() => undefined)
        .sum(),
    /map got undefined from its function/,
  ],
  [
    (F) => F.mmul(F.transpose()).eigenvalues().max(),
    /eigenvalues got a matrix that is not Hermitian/,
  ],
  [(F) => F.gram().logDet(), /logDet got a singular matrix/],
  [(F) => F.gram().inverse().trace(), /inverse got a singular matrix/],
  [
    (F, { constant }) =>
      constant([
        [1, 2],
        [2, 4],
      ])
        .inverse()
        .sum()
        .add(F.real().sum()),
    /inverse got a singular/,
  ],
  [(F) => F.mul(0).normalizeRows().abs().sum(), /normalizeRows got a matrix whose row 0 is zero/],
  [(F) => F.real().log().add(1).sum(), /log gives NaN/],
  [(F) => F.real().sqrt().max(), /sqrt gives NaN/],
  [(F) => F.real().sqrt().gram().logDet(), /sqrt gives NaN/],
  [(F) => F.gram().offDiagonal().abs().log().sum(), /log gives -Infinity/],
  [(F) => F.abs2().mul(1e4).exp().sum(), /exp gives Infinity/],
  [(F) => F.div(0).abs().sum(), /div divides by 0/],
  [(F) => F.add([1, 2, 3]).sum(), /add needs an array of rows/],
  [(F) => F.add([[1, 2], [3]]).sum(), /add got a matrix whose row 1 has 1 entries/],
  [(F) => F.mul(NaN).sum(), /mul needs finite numbers; got NaN/],
  [(F) => F.sub().sum(), /sub needs a number.*got undefined/],
  [(F, { constant }) => constant('A').mmul(F), /constant needs a number/],
  [(F) => F.abs2().sum('row'), /sum takes no arguments; got "row"/],
  [(F) => F.real().max(0), /max takes no arguments; got 0/],
  [(F) => F.abs().sum() + 1, /\+, < and Math do not work/],
  [() => undefined, /got undefined from its formula/],
])('a fault names its operation: %s', (formula, message) =>
  expect(() => at(formula)).toThrow(failure('INVALID_ENERGY', message)),
);

test('a formula must be a function, of its own F', () => {
  expect(() => new FormulaEnergy('F')).toThrow(failure('INVALID_ARGUMENT', /formula/));
  let kept;
  const energy = new FormulaEnergy((F) => (kept ??= F).abs().sum());
  energy.evaluate(frame);
  expect(() => energy.evaluate(random(3, 6))).toThrow(failure('INVALID_ENERGY', /another call/));
});

test('what is real but for rounding counts as real', () =>
  expectNear(
    at((F) => F.transpose().gram().inverse().mmul(F.transpose().gram()).trace()),
    3,
    1e-12,
  ));

test('one vector has no pairs: their sum is 0, and they have no largest', () => {
  expect(at((F) => F.gram().pairs().abs().sum(), random(3, 1))).toBe(0);
  expect(() => at((F) => F.gram().pairs().abs().max(), random(3, 1))).toThrow(
    /max got .* no entries/,
  );
});

test.each([
  [
    183,
    (F) => F.gram().subsets(3).sum(),
    /subsets would give 1004731 subsets, above the limit of 1000000/,
  ],
  [400, (F) => F.gram().subsets(200).sum(), /subsets would give more than 10¹⁵ subsets/],
  [300, (F) => F.gram().subsets(299).sum(), /subsets would give 26820300 entries/],
  [4097, (F) => F.gram().sum(), /gram would give 16785409 entries/],
  [4000, (F) => F.gram().exp().sqrt().log().abs().sum(), /all the formula's matrices/],
])('at %i vectors a limit is refused before any work', async (size, formula, message) => {
  const options = { dimension: 2, size, energy: new FormulaEnergy(formula), onProgress: vi.fn() };
  await expect(o.findMinimum(options)).rejects.toEqual(failure('LIMIT_EXCEEDED', message));
  expect(options.onProgress).not.toHaveBeenCalled();
});

test('the eigenvalues of what has overflowed are an error, Hermitian by its making or not', () => {
  const huge = (F) => F.mul(1e200).gram();
  for (const matrix of [huge, (F) => huge(F).subsets(3), (F) => huge(F).add(1)]) {
    const energy = new FormulaEnergy((F) => matrix(F).eigenvalues().max());
    expect(() => energy.evaluate(frame)).toThrow(/gram gives -?(Infinity|NaN)/);
  }
});

test('a formula is recorded once for each shape and field', () => {
  const formula = vi.fn((F) => F.gram().pairs().abs().max());
  const energy = new FormulaEnergy(formula);
  new o.GeneticAlgorithm({ dimension: 2, size: 3, energy, seed: 1, maxGenerations: 1 }).run();
  energy.gradient(random(2, 3));
  expect(formula).toHaveBeenCalledOnce();
  energy.evaluate(random(2, 3, 1, 'real'));
  energy.evaluate(random(2, 4));
  expect(formula).toHaveBeenCalledTimes(3);
});

test('a constant is copied when it is recorded, and a long loop is no trouble', () => {
  const rows = [[2]];
  const energy = new FormulaEnergy((F) => {
    let total = F.abs2().sum().mul(rows);
    for (let k = 0; k < 20_000; k++) total = total.add(1);
    return total;
  });
  const first = energy.evaluate(frame);
  rows[0][0] = 3;
  expectNear([first, energy.evaluate(frame)], [20_010, 20_010], 1e-9);
});

const nowhere = {
  dimension: 3,
  size: 5,
  energy: new FormulaEnergy((F) => F.gram().logDet().neg()),
};

test.each([
  ['findMinimum', () => o.findMinimum(nowhere)],
  ['findMinimum with no time', () => o.findMinimum({ ...nowhere, timeLimitMs: 0 })],
  ['GeneticAlgorithm', async () => new o.GeneticAlgorithm(nowhere).run()],
  ['CmaEs', async () => new o.CmaEs(nowhere).run()],
  ['minimize', async () => new o.LbfgsOptimizer().minimize(frame, nowhere.energy)],
  [
    'referenceStates',
    async () => o.referenceStates({ dimension: 3, classes: 5, energy: nowhere.energy }),
  ],
  [
    'a sum',
    () =>
      o.findMinimum({
        ...nowhere,
        energy: new o.SumEnergy([{ energy: nowhere.energy, factor: -1 }]),
      }),
  ],
])('%s reports a formula that is singular at every frame', (_, search) =>
  expect(search()).rejects.toEqual(failure('INVALID_ENERGY', /logDet got a singular matrix/)),
);

test('a search keeps away from frames at which a formula has no value', async () => {
  // A barrier at overlap 0.9, which most random frames are beyond.
  const energy = new FormulaEnergy((F) =>
    F.gram().pairs().abs2().neg().add(0.81).log().sum().neg(),
  );
  const seen = [];
  const onProgress = (now) => void seen.push(now.energy);
  const options = {
    dimension: 2,
    size: 4,
    energy,
    seed: 1,
    maxGenerations: 3,
    constructions: false,
  };
  const result = await o.findMinimum({ ...options, onProgress });
  expectNear(result.energy, -6 * Math.log(0.81 - 1 / 3), 1e-10);
  expect(Math.max(...seen, ...result.history, ...result.descent)).toBeLessThan(100);
});

test('a wrong derivative of a map is a warning', () => {
  const run = (derivative) => {
    const energy = new FormulaEnergy((F) =>
      F.gram().pairs().abs2().map(Math.exp, derivative).sum(),
    );
    return new o.LbfgsOptimizer().minimize(frame, energy).warnings;
  };
  expect([run(Math.exp), run(Math.cos)]).toEqual([[], [expect.stringMatching(/does not match/)]]);
});

test('behind a barrier that no random frame is within, an exact frame is tried', async () => {
  const energy = new FormulaEnergy((F) =>
    F.gram().pairs().abs2().neg().add(0.25).log().sum().neg(),
  );
  const result = await o.findMinimum({ dimension: 3, size: 7, energy, seed: 1, maxGenerations: 1 });
  expectNear(result.energy, -21 * Math.log(0.25 - 2 / 9), 1e-9);
});

test('where the exact frames have no value, a random one is tried', async () => {
  // The projectors of several whole bases are linearly dependent.
  const energy = new FormulaEnergy((F) => F.gram().abs2().logDet().neg());
  const options = { dimension: 16, size: 150, energy, seed: 3, timeLimitMs: 0 };
  for (const constraint of [undefined, new o.DiscretePhases({ count: 4 })]) {
    const result = await o.findMinimum({ ...options, constraint });
    expect(result.energy).toBe(energy.evaluate(result.frame));
  }
});

test('a descent with few iterations makes few evaluations, on corners and among roots', () => {
  const evaluationsOf = (start, options) => {
    let calls = 0;
    const counted = (x) => (calls++, x);
    const energy = new FormulaEnergy((F) =>
      F.gram()
        .pairs()
        .abs2()
        .max()
        .map(counted, () => 1),
    );
    new o.LbfgsOptimizer({ maxIterations: 4 }).minimize(start, energy, options);
    return calls;
  };
  const constraint = new o.DiscretePhases({ count: 4 });
  const code = o.referenceStates({ dimension: 8, classes: 40, constraint });
  expect(evaluationsOf(random(8, 40))).toBeLessThan(60);
  expect(evaluationsOf(code, { constraint })).toBeLessThan(60);
});

test('CMA-ES reports no value of a start that had none', () => {
  const energy = new FormulaEnergy((F) => F.gram().pairs().abs2().neg().add(0.7).log().sum().neg());
  expect(
    new o.CmaEs({ dimension: 3, size: 7, energy, seed: 1, maxGenerations: 5 }).run().descent,
  ).toEqual([]);
});

test('the inverse of an ill-conditioned Hermitian matrix is Hermitian enough', () => {
  const [first] = random(3, 1).toArrays();
  const near = o.Frame.fromVectors([
    first,
    first.map(([re, im], k) => [re + 1e-5 * k, im]),
    random(3, 1, 2).vector(0),
  ]);
  const largest = at((F) => F.transpose().gram().inverse().eigenvalues().max(), near);
  expectNear(largest * at((F) => F.gram().eigenvalues().min(), near), 1, 1e-3);
});

test('a real frame is a complex one too, and so is a real base', () => {
  const mercedes = o.simplexFrame(2);
  expectNear(
    at((F) => F.gram().pairs().log().real().max(), mercedes),
    Math.log(0.5),
    1e-14,
  );
  expectNear(
    at((F) => F.gram().get(0, 1).real().pow({ re: 0, im: 1 }).abs(), mercedes),
    Math.exp(-Math.PI),
    1e-14,
  );
});

test('a real root that has no value is not taken for one with no imaginary part', () =>
  expectNear(
    at((F) => F.sqrt().imag().sum(), o.Frame.fromVectors([[-1]])),
    1,
    1e-15,
  ));
