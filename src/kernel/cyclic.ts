import { BINARY as SINGLE_BINARY } from './cyclic-single.generated.js';
import { BINARY } from './cyclic.generated.js';
import type { CyclicKernel } from './cyclic-kernel.js';
import type { KernelModule } from './machine.js';
import { cyclicOperations } from './plain/cyclic.js';

/** A build of the loops on orbits. */
export interface Precision {
  module: KernelModule<CyclicKernel>;
  lanes: 2 | 4;
}

export const DOUBLE: Precision = { module: { binary: BINARY, plain: cyclicOperations }, lanes: 2 };
/** It has no plain twin: without SIMD, double precision is as fast. */
export const SINGLE: Precision = { module: { binary: SINGLE_BINARY }, lanes: 4 };
