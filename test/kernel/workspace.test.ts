import { expect, test, vi } from 'vitest';
import { done, runSteps } from '../../src/core/steps.js';
import { stepsWithWorkspace, withWorkspace } from '../../src/kernel/workspace.js';

const lent = (expected) => runSteps(stepsWithWorkspace(done, expected));

test('large requests that use little share one workspace and one memory', () => {
  const first = lent(2 ** 25);
  const made = vi.spyOn(WebAssembly, 'Memory');
  expect([lent(2 ** 25), lent(), lent(2 ** 25)].every((next) => next === first)).toBe(true);
  expect(made).not.toHaveBeenCalled();
});

test('a workspace that was given more room is zero, and its loops see it', () => {
  withWorkspace((workspace) => workspace.view(workspace.allocate(8), 8).fill(3));
  const norms = (workspace) => {
    const x = workspace.allocate(8);
    const before = workspace.norm(x, 8);
    workspace.heap[x] = 5;
    return done([before, workspace.norm(x, 8)]);
  };
  expect(runSteps(stepsWithWorkspace(norms, 2 ** 28))).toEqual([0, 5]);
});
