import { type ErrorCode, OrthoframeError } from '../core/errors.js';

/** What is wrong with an operation, as the rest of a sentence. Whoever catches it knows the operation's name. */
export class Fault extends Error {
  constructor(
    problem: string,
    readonly code: ErrorCode = 'INVALID_ENERGY',
  ) {
    super(problem);
  }

  of(method: string | undefined): OrthoframeError {
    return new OrthoframeError(this.code, `In the formula, ${method} ${this.message}.`);
  }
}

/** The formula has no value at this frame, but may have one at others. A search keeps away from it. */
export class Undefined extends Fault {}

export function checkCount(what: string, count: number, limit: number): void {
  if (count <= limit) return;
  const shown = count < 1e15 ? count : 'more than 10¹⁵';
  throw new Fault(`would give ${shown} ${what}, above the limit of ${limit}`, 'LIMIT_EXCEEDED');
}
