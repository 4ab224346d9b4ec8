// Runs a list of calls. The numbers of the loops are their places in `CALLABLE_LOOPS` of ../matrix-kernel.ts.
import { addNumber, addProducts, addScaled, gather, scatter } from './entries';
import { at } from './lanes';
import { addMatrixProduct } from './products';

/** Argument k of the call at p. */
// @inline
function real(p: usize, k: i32): f64 {
  return load<f64>(p + at(2 + k));
}

// @inline
function int(p: usize, k: i32): i32 {
  return real(p, k) as i32;
}

export function runCalls(calls: i32, count: i32): void {
  for (let p = at(calls), end = at(calls + count); p < end; p += at(2 + int(p, -1))) {
    const out = int(p, 0);
    switch (int(p, -2)) {
      case 0:
        addScaled(out, int(p, 1), real(p, 2), int(p, 3), int(p, 4));
        break;
      case 1:
        addProducts(out, int(p, 1), real(p, 2), int(p, 3), int(p, 4), int(p, 5), int(p, 6));
        break;
      case 2:
        addNumber(out, int(p, 1), real(p, 2), int(p, 3));
        break;
      case 3:
        gather(out, int(p, 1), int(p, 2), int(p, 3));
        break;
      case 4:
        scatter(out, int(p, 1), int(p, 2), int(p, 3));
        break;
      default:
        // prettier-ignore
        addMatrixProduct(
          out, int(p, 1), real(p, 2),
          int(p, 3), int(p, 4), int(p, 5),
          int(p, 6), int(p, 7), int(p, 8),
          int(p, 9), int(p, 10), int(p, 11), int(p, 12),
        );
    }
  }
}
