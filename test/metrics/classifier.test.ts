import * as o from 'orthoframe';
import { plotBloch } from 'orthoframe/plot';
import { expect, test } from 'vitest';
import { expectNear, failure, random } from '../support/frames.js';

test.each([
  [1, 1, 1, 'complex'],
  [3, 7, 5, 'complex'],
  [5, 9, 300, 'real'],
  [70, 301, 3, 'complex'],
])('a batch at %i×%i agrees with one state at a time', (dimension, size, count, field) => {
  const [references, outputs] = [random(dimension, size, 1, field), random(dimension, count, 2)];
  const scaled = outputs.toArrays().map((state) => state.map(([re, im]) => [3 * re, 3 * im]));
  expectNear(
    o.batchFidelities(references, scaled).flatMap((row) => [...row]),
    scaled.flatMap((state) => o.fidelities(references, state)),
    1e-14,
  );
  expect(o.nearestClasses(references, outputs)).toEqual(
    scaled.map((state) => o.nearestClass(references, state)),
  );
});

test('a mixture has the mean of the fidelities', () => {
  const [references, pure] = [random(3, 5), random(3, 2, 2)];
  const [a, b] = o.densityMatrices(pure);
  const mixture = a.map((row, j) => row.map(({ re, im }, k) => [re + b[j][k].re, im + b[j][k].im]));
  const [first, second] = pure.toVectors().map((state) => o.fidelities(references, state));
  expectNear(
    o.mixedFidelities(references, mixture),
    first.map((x, i) => (x + second[i]) / 2),
    1e-14,
  );
  expectNear(
    o.mixedFidelities(random(2, 2), [
      [0.5, 0],
      [0, 0.5],
    ]),
    [0.5, 0.5],
    1e-15,
  );
  expect(() =>
    o.mixedFidelities(random(2, 2), [
      [1, 1],
      [0, 1],
    ]),
  ).toThrow(failure('INVALID_ARGUMENT', /Hermitian/));
});

test('the softmax loss has its definition, and the gradient of it', () => {
  const [references, state] = [random(2, 4), [0.3, -1.2, 2, 0.7]];
  const at = (x) => o.softmaxLoss(references, [x.slice(0, 2), x.slice(2)], 1, { temperature: 0.3 });
  const weights = o
    .fidelities(references, [state.slice(0, 2), state.slice(2)])
    .map((x) => Math.exp(x / 0.3));
  expectNear(at(state).loss, -Math.log(weights[1] / weights.reduce((a, b) => a + b)), 1e-14);
  const slopes = state.map(
    (x, k) => (at(state.with(k, x + 1e-6)).loss - at(state.with(k, x - 1e-6)).loss) / 2e-6,
  );
  expectNear(
    at(state).gradient.flatMap(({ re, im }) => [re, im]),
    slopes,
    1e-8,
  );
});

test.each([
  [16, 10, 11],
  [3, 7, 7],
])('the complete POVM of %i×%i sums to the identity', (dimension, size, count) => {
  const states = random(dimension, size);
  const elements = o.povmElements(states, { complete: true });
  const total = elements[0].flatMap((row, j) =>
    row.flatMap((_, k) =>
      ['re', 'im'].map(
        (part) =>
          elements.reduce((sum, element) => sum + element[j][k][part], 0) -
          Number(j === k && part === 're'),
      ),
    ),
  );
  expectNear(
    total,
    total.map(() => 0),
    1e-12,
  );
  expect(elements).toHaveLength(count);
  if (count > size) {
    expectNear(o.mixedFidelities(states, elements[size]), Array(size).fill(0), 1e-12);
  }
});

test('labels on a Bloch plot stay text', () => {
  expect(plotBloch(random(2, 2), { labels: ['cat', '<b>dog'] })).toMatch(/>cat<.*>&#60;b&#62;dog</);
});

test('findReferenceStates reports the coherence beside the bound, and can be stopped', async () => {
  const find = (options) =>
    o.findReferenceStates({ dimension: 8, classes: 10, seed: 1, ...options });
  const [even, sharp] = [await find({}), await find({ criterion: 'coherence' })];
  expect([even.coherence, even.lowerBound]).toEqual([
    o.coherence(even.frame),
    o.coherenceBound(8, 10).value,
  ]);
  expectNear([even.coherence, sharp.coherence], [0.222, 0.173], 1e-3);
  expect(
    await find({ dimension: 64, classes: 500, signal: AbortSignal.timeout(20) }),
  ).toMatchObject({ stopReason: 'aborted', frame: { size: 500 } });
});

test.each([
  ['fidelityLoss', {}],
  ['softmaxLoss', { temperature: 0.3 }],
])('%s has the gradient for the states that finite differences give', (name, options) => {
  const [states, output, step] = [random(3, 5), [2, [1, -1], 0.5], 1e-6];
  const lossAt = (index, shift) => {
    const moved = states.toInterleaved().map((x, k) => (k === index ? x + shift : x));
    return o[name](o.Frame.fromInterleaved(3, moved), output, 2, options).loss;
  };
  const { statesGradient } = o[name](states, output, 2, options);
  expect(statesGradient.map((row) => row.length)).toEqual([3, 3, 3, 3, 3]);
  expectNear(
    statesGradient.flat().flatMap(({ re, im }) => [re, im]),
    states.toInterleaved().map((_, k) => (lossAt(k, step) - lossAt(k, -step)) / (2 * step)),
    1e-8,
  );
});

test('a loss that is copied or saved leaves out the gradient for the states', () => {
  const loss = o.fidelityLoss(random(2, 3), [1, 0], 0);
  expect(Object.keys({ ...loss })).toEqual(['loss', 'gradient']);
});

test('a temperature that would overflow the gradient is refused', () => {
  expect(() => o.softmaxLoss(random(2, 3), [3, 4], 0, { temperature: 1e-310 })).toThrow(
    failure('INVALID_ARGUMENT', /temperature/),
  );
});
