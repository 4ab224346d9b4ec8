import { expect, test } from 'vitest';
import { done, runSteps } from '../../src/core/steps.js';
import { stepsWithWorkspace } from '../../src/kernel/workspace.js';

const lent = (expected) => runSteps(stepsWithWorkspace(done, expected));

test('a workspace is lent again', () => {
  expect(lent(1000) === lent(1000)).toBe(true);
});

test('one that was made for a large request is not kept, however little of it was used', () => {
  const usual = lent();
  expect(lent(2 ** 25) === usual).toBe(false);
  expect(lent() === usual).toBe(true);
});
