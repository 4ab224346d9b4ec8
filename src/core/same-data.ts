import { isRecord } from './checks.js';
import { inRanges, type Steps } from './steps.js';

/** Whether two pieces of JSON data are equal. It pauses within a text, which may take 90 MB. */
export function* isSameData(a: unknown, b: unknown): Steps<boolean> {
  if (typeof a === 'string' && typeof b === 'string' && a.length === b.length) {
    // An engine joins a text that was built in pieces when it is first read. One at a time is enough.
    const start = a[0];
    yield;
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
