// An array of objects that outgrows the heap ends the process, with no error to catch.

import { OrthoframeError } from './errors.js';

const MB = 1 << 20;
/** What V8 takes for one `{ re, im }` in a row, and for the row itself. */
const ENTRY_BYTES = 80;
const ROW_BYTES = 56;
/** The part of a heap that holds no lasting results: young objects, and the program. */
const RESERVE = 64 * MB;

interface NodeProcess {
  getBuiltinModule?(name: 'v8'): { getHeapStatistics(): { heap_size_limit: number } };
  report?: { getReport(): { javascriptHeap?: { memoryLimit: number } } };
}

/** Browsers do not say. Node before 20.16 does so only in a report, which takes longer. */
function heapLimit(): number {
  const { process } = globalThis as { process?: NodeProcess };
  return (
    process?.getBuiltinModule?.('v8').getHeapStatistics().heap_size_limit ??
    process?.report?.getReport().javascriptHeap?.memoryLimit ??
    Infinity
  );
}

/** Refuses rows of complex numbers, as objects, that the heap cannot hold. */
export function checkHeap(rows: number, length: number): void {
  const bytes = rows * (ROW_BYTES + length * ENTRY_BYTES);
  if (bytes < RESERVE / 4 || bytes + RESERVE <= heapLimit()) return;
  throw new OrthoframeError(
    'LIMIT_EXCEEDED',
    `${rows * length} complex numbers as objects take about ${Math.ceil(bytes / MB)} MB, more than ` +
      'the heap holds. Take fewer vectors at a time, or raise --max-old-space-size.',
  );
}
