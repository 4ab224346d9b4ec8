import * as o from 'orthoframe';
import { describe, expect, test, vi } from 'vitest';
import { bits, expectNear, failure, random } from '../support/frames.js';

const riesz = new o.RieszEnergy();
const TETRAHEDRON = 1 / Math.sqrt(3);

describe.each([
  ['L-BFGS', o.LbfgsOptimizer],
  ['conjugate gradient', o.ConjugateGradientOptimizer],
  ['Nelder–Mead', o.NelderMeadOptimizer],
  ['minimax', o.MinimaxOptimizer],
  ['alternating projection', o.AlternatingProjectionOptimizer],
])('%s', (_, Optimizer) => {
  test('finds the tetrahedron', () => {
    const result = new Optimizer().minimize(random(2, 4), riesz);
    expect(result).toMatchObject({
      converged: true,
      stopReason: 'converged',
      energy: riesz.evaluate(result.frame),
    });
    expectNear(o.coherence(result.frame), TETRAHEDRON, 1e-6);
  });

  test('keeps a real frame real', () => {
    const { frame } = new Optimizer().minimize(random(3, 4, 1, 'real'), riesz, { field: 'real' });
    expect(frame.field).toBe('real');
    expectNear(o.coherence(frame), 1 / 3, 1e-6);
  });

  test('converges at once from an exact optimum', () => {
    expect(new Optimizer().minimize(o.sicPovm(3), riesz)).toMatchObject({
      iterations: 0,
      converged: true,
    });
  });

  test('makes few vectors orthonormal at once', () => {
    const result = new Optimizer().minimize(
      o.Frame.fromVectors([
        [1, 1, 0],
        [1, 1, 0],
        [1, 2, 3],
      ]),
      riesz,
    );
    expect(result.iterations).toBe(0);
    expect(o.coherence(result.frame)).toBeLessThan(1e-15);
  });

  test('drives duplicates apart', () => {
    const { frame } = new Optimizer().minimize(
      o.Frame.fromVectors([
        [1, 0],
        [1, 0],
        [1, 0],
      ]),
      riesz,
    );
    expectNear(o.coherence(frame), 0.5, 1e-4);
  });

  test('says why it stopped early', () => {
    const start = random(4, 14);
    expect(new Optimizer({ maxIterations: 3 }).minimize(start, riesz)).toMatchObject({
      iterations: 3,
      converged: false,
      stopReason: 'maxIterations',
    });
    expect(new Optimizer().minimize(start, riesz, { timeLimitMs: 0 })).toMatchObject({
      converged: false,
      stopReason: 'timeLimit',
    });
  });

  test('refuses what it cannot use', () => {
    expect(() => new Optimizer({ maxIter: 3 })).toThrow(failure('UNKNOWN_OPTION'));
    expect(() => new Optimizer().minimize(random(2, 4), riesz, { field: 'real' })).toThrow(
      failure('INVALID_ARGUMENT', /complex frame/),
    );
    expect(() => new Optimizer().minimize([[1, 0]], riesz)).toThrow(
      failure('INVALID_ARGUMENT', /Frame.fromVectors/),
    );
  });
});

describe.each([o.LbfgsOptimizer, o.ConjugateGradientOptimizer])(
  'a gradient method (%#)',
  (Optimizer) => {
    test.each([1e-200, 1, 1e200])('ignores a scale of %d', (scale) => {
      const energy = new o.PairEnergy({
        weight: (x) => scale * x ** 6,
        derivative: (x) => 6 * scale * x ** 5,
      });
      const result = new Optimizer().minimize(random(2, 4), energy);
      expect(result.converged).toBe(true);
      expectNear(o.coherence(result.frame), TETRAHEDRON, 1e-6);
    });

    test('works where the energy underflows', () => {
      expectNear(
        o.coherence(new Optimizer().minimize(random(2, 4), new o.PFrameEnergy({ p: 1000 })).frame),
        TETRAHEDRON,
        1e-6,
      );
    });

    test('does not claim convergence on a wrong gradient', () => {
      const energy = new o.PairEnergy({ weight: (x) => x ** 4, derivative: (x) => -4 * x ** 3 });
      expect(new Optimizer().minimize(random(3, 7), energy)).toMatchObject({
        converged: false,
        stopReason: 'lineSearchFailed',
      });
    });
  },
);

test.each([o.LbfgsOptimizer, o.ConjugateGradientOptimizer, o.NelderMeadOptimizer])(
  'a time limit holds inside the descent of a custom energy (%#)',
  (Optimizer) => {
    // Each evaluation takes a millisecond of a clock that the test controls.
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    const energy = {
      evaluate: (frame) => (now++, riesz.evaluate(frame)),
      gradient: (frame) => riesz.gradient(frame),
    };
    const result = new Optimizer().minimize(random(5, 33), energy, { timeLimitMs: 30 });
    clock.mockRestore();
    expect(result.stopReason).toBe('timeLimit');
    expect(now).toBeLessThan(40);
  },
);

test('a Riesz energy too large for a double still has the right minimum', () => {
  const { frame, energy } = new o.LbfgsOptimizer().minimize(
    o.referenceStates({ dimension: 2, classes: 24 }),
    new o.RieszEnergy({ s: 4000 }),
  );
  expect(energy).toBeLessThan(Infinity);
  // The snub cube, which is the best packing of 24 (Robinson).
  expectNear(o.coherence(frame), 0.928191378, 2e-5);
});

test('L-BFGS follows a custom energy down through hundreds of orders of magnitude', () => {
  const steep = new o.PairEnergy({
    weight: (x) => (1 - x * x) ** -20,
    derivative: (x) => 40 * x * (1 - x * x) ** -21,
  });
  const start = o.Frame.fromVectors([
    [1, 0],
    [1, 1e-4],
    [1, [0, 1]],
    [0.2, 1],
  ]);
  expectNear(o.coherence(new o.LbfgsOptimizer().minimize(start, steep).frame), TETRAHEDRON, 1e-8);
});

describe('the minimax finish', () => {
  const energy = new o.CoherenceEnergy();

  // Tammes's problem for 7, 8 and 9 points (Schütte and van der Waerden), where no bound helps.
  test.each([
    [7, 1 / (Math.tan((4 * Math.PI) / 18) * Math.tan((8 * Math.PI) / 18))],
    [8, 1 / (Math.sqrt(8) + 1)],
    [9, 1 / 3],
  ])('is good to 1e-10 for %i points on the sphere', (size, cosine) => {
    const found = [1, 2, 3].map(
      (seed) => new o.MinimaxOptimizer().minimize(random(2, size, seed), energy).energy,
    );
    expectNear(Math.min(...found), Math.sqrt((1 + cosine) / 2), 1e-10);
  });

  test('gives up on a basin that lies above the cutoff', () => {
    const [whole, cut] = [Infinity, 0.6].map((cutoff) =>
      new o.MinimaxOptimizer().minimize(random(3, 20), energy, { cutoff }),
    );
    expect(cut.stopReason).toBe('cutoff');
    expect(cut.iterations).toBeLessThan(whole.iterations);
  });

  test('keeps to powers where multipliers would not fit, and is repeatable', () => {
    const start = random(6, 2100);
    const [a, b] = [0, 1].map(() =>
      new o.MinimaxOptimizer({ maxIterations: 8 }).minimize(start, energy),
    );
    expect(a.energy).toBeLessThan(o.coherence(start));
    expect(bits(a.frame)).toEqual(bits(b.frame));
  });
});
