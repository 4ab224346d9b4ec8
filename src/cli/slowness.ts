// Says why a run is slower than it could be, and what mends that.
import { hasRoomForMemories, kernelBackend } from '../kernel/backend.js';
import { hasUnguardedFlag, UNGUARDED_FLAG } from '../parallel/node-limits.js';
import { printWarning } from './terminal.js';

function mend(): string {
  const raise = 'Lift the limit (ulimit -v unlimited)';
  if (hasUnguardedFlag()) return `${raise}.`;
  const needs = process.allowedNodeEnvironmentFlags.has(UNGUARDED_FLAG)
    ? ''
    : ', which needs Node 20.15 or 22.2';
  return `${raise}, or set NODE_OPTIONS=${UNGUARDED_FLAG}${needs}.`;
}

export function warnOfPlainKernel(): void {
  if (kernelBackend() === 'simd') return;
  printWarning(
    hasRoomForMemories()
      ? 'this run is slow: WebAssembly SIMD is not available, so the plain kernel is used. Run Node without --jitless, on a processor with SIMD.'
      : `this run is slow: the limit on virtual memory leaves no room for WebAssembly, so the plain kernel is used. ${mend()}`,
  );
}

export function warnOfFewerWorkers(granted: number, wanted: number): void {
  if (granted === wanted) return;
  printWarning(
    `this run is slow: the limit on virtual memory leaves room for ${granted} of ${wanted} workers. ${mend()}`,
  );
}
