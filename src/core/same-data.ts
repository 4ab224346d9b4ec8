import { isRecord } from './checks.js';
import { inRanges, pauseIfLarge, type Steps } from './steps.js';

/** Whether two pieces of JSON data are equal. It pauses within a text, which may take 90 MB. */
export function* isSameData(a: unknown, b: unknown): Steps<boolean> {
  if (typeof a === 'string' && typeof b === 'string' && a.length === b.length) {
    // A text that was built in pieces is copied whole when it is first read: `a` before a pause, `b` after.
    const start = a[0];
    yield* pauseIfLarge(a.length);
    let same = start === b[0];
    yield* inRanges(a.length, 1, (from, to) => (same &&= a.slice(from, to) === b.slice(from, to)));
    return same;
  }
  const lists = Array.isArray(a) && Array.isArray(b) && a.length === b.length;
  if (!lists && !(isRecord(a) && isRecord(b))) return a === b;
  const [first, second] = [a, b] as Record<string, unknown>[];
  for (const key of lists ? a.keys() : Object.keys({ ...a, ...b })) {
    if (!(yield* isSameData(first[key], second[key]))) return false;
  }
  yield;
  return true;
}
