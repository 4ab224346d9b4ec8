import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { Budget } from '../../src/core/budget.js';
import {
  inRanges,
  runSteps,
  runStepsAsync,
  unlessOver,
  unlessOverdue,
  WORK_PER_PAUSE,
} from '../../src/core/steps.js';
import { testClock } from '../support/clock.js';

test('a slice takes its share of the time that is left, and ends with the whole', () => {
  const clock = testClock();
  const whole = new Budget({ timeLimitMs: 1000, clock });
  clock.time = 200;
  const [quarter, most] = [whole.slice(0.25), whole.keepingBack(100)];
  expect([quarter.remainingMs, most.remainingMs]).toEqual([200, 700]);
  clock.time = 400;
  expect([quarter.check(), most.check(), whole.shareLeft]).toEqual(['timeLimit', undefined, 0.6]);
  whole.stop('callback');
  whole.stop('target');
  expect([quarter.check(), most.check()]).toEqual(['callback', 'callback']);
});

test('a slice that is stopped leaves the whole running, and a signal ends both', () => {
  const signal = { aborted: false };
  const whole = new Budget({ signal, clock: testClock() });
  whole.slice(0.5).stop('target');
  expect(whole.check()).toBeUndefined();
  signal.aborted = true;
  expect([whole.check(), whole.slice(0.5).check()]).toEqual(['aborted', 'aborted']);
});

test.each([
  ['unlessOver', unlessOver, 100],
  ['unlessOverdue', unlessOverdue, 310],
])('%s drops endless work, which still cleans up', (_, unless, droppedAt) => {
  const clock = testClock();
  let cleanedAt;
  function* endless() {
    try {
      for (;;) yield void (clock.time += 10);
    } finally {
      cleanedAt = clock.time;
    }
  }
  expect(runSteps(unless(endless()), new Budget({ timeLimitMs: 100, clock }))).toBeUndefined();
  expect(cleanedAt).toBe(droppedAt);
});

test('ranges cover every index once, with a pause for each portion of work', () => {
  const ranges = [];
  const pauses = [...inRanges(10, WORK_PER_PAUSE / 4, (...range) => ranges.push(range.join('-')))];
  expect([ranges, pauses.length]).toEqual([['0-4', '4-8', '8-10'], 3]);
});

test('the asynchronous driver lends the event loop a turn every few milliseconds', async () => {
  const clock = testClock();
  const turns = [0];
  let waiting = setImmediate(function note() {
    turns.push(clock.time);
    waiting = setImmediate(note);
  });
  function* work() {
    while (clock.time < 200) yield void clock.time++;
  }
  await runStepsAsync(work(), new Budget({ clock }));
  clearImmediate(waiting);
  const holds = [...turns.slice(1), 200].map((time, k) => time - turns[k]);
  expect(Math.max(...holds)).toBeLessThan(20);
  expect(turns.length).toBeLessThan(50);
});

test('with no time, a small descent takes no step, yet knows a minimum', () => {
  const minimize = (frame) =>
    new o.LbfgsOptimizer().minimize(frame, new o.RieszEnergy(), { timeLimitMs: 0 });
  expect(minimize(o.simplexFrame(3)).stopReason).toBe('converged');
  expect(minimize(o.Frame.random({ dimension: 3, size: 5, seed: 1 }))).toMatchObject({
    iterations: 0,
    stopReason: 'timeLimit',
  });
});
