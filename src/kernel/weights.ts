import type { KernelModule } from './machine.js';
import { weightOperations } from './plain/weights.js';
import type { WeightKernel } from './weight-kernel.js';
import { BINARY } from './weights.generated.js';

export const WEIGHTS: KernelModule<WeightKernel> = { binary: BINARY, plain: weightOperations };
