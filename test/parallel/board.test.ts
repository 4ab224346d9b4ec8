import { afterEach, expect, test, vi } from 'vitest';
import { Board } from '../../src/evolution/jobs/board.js';

afterEach(() => vi.restoreAllMocks());

test('a helper spins before it sleeps, but not soon after it has lost its core', () => {
  const board = new Board({ length: 8, chunks: 2 });
  const sleep = vi.spyOn(Atomics, 'wait').mockReturnValue('ok');
  let [time, tick] = [0, 0];
  vi.spyOn(performance, 'now').mockImplementation(() => (time += tick));
  const spinMs = (nextTick) => {
    const began = time + (tick = nextTick);
    board.awaitChange(board.nextTicket);
    return time - began;
  };
  expect([spinMs(0.25), spinMs(2), spinMs(0.25)]).toEqual([5, 2, 0]);
  time += 1000;
  expect([spinMs(0.25), sleep.mock.calls.length]).toEqual([5, 4]);
});
