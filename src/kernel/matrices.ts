import type { KernelModule } from './machine.js';
import { BINARY } from './matrices.generated.js';
import type { MatrixKernel } from './matrix-kernel.js';
import { matrixOperations } from './plain/matrices.js';

export const MATRICES: KernelModule<MatrixKernel> = { binary: BINARY, plain: matrixOperations };
