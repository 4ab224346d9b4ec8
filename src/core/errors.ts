/** The stable identifier of what went wrong. Messages may be reworded; codes are not. */
export type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'UNKNOWN_OPTION'
  | 'INVALID_VECTOR'
  | 'LIMIT_EXCEEDED'
  | 'INVALID_ENERGY'
  | 'INVALID_STRATEGY'
  | 'MALFORMED_INPUT'
  | 'AMBIGUOUS_INPUT'
  | 'UNSUPPORTED_VERSION'
  | 'CHECKPOINT_MISMATCH'
  | 'NOT_PORTABLE'
  | 'NOT_FOUND'
  | 'WORKER_FAILED'
  | 'IO_FAILED';

/** The one error class the library throws. Branch on `code`; show `message`. */
export class OrthoframeError extends Error {
  override readonly name: string = 'OrthoframeError';
  /** What went wrong, for programs. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A short rendering of any value, for an error message. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  }
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function invalid(name: string, expected: string, value: unknown): OrthoframeError {
  return new OrthoframeError(
    'INVALID_ARGUMENT',
    `${name} must be ${expected}; got ${show(value)}.`,
  );
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For arguments that are each valid, and do not go together. */
export function refusal(message: string): OrthoframeError {
  return new OrthoframeError('INVALID_ARGUMENT', message);
}
