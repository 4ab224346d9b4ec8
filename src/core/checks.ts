import { invalid, OrthoframeError } from './errors.js';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Refuses anything but an object with known keys, so that a misspelt option is never ignored. */
export function checkOptions<T extends object>(
  owner: string,
  options: T,
  known: readonly (keyof T & string)[],
): void {
  if (!isRecord(options)) throw invalid(`The options of ${owner}`, 'an object', options);
  for (const key of Object.keys(options)) {
    if (!(known as readonly string[]).includes(key)) {
      throw new OrthoframeError(
        'UNKNOWN_OPTION',
        `${owner} has no option "${key}". Its options are: ${known.join(', ') || 'none'}.`,
      );
    }
  }
}

export function checkInteger(name: string, value: unknown, min: number, max = Infinity): number {
  if (!Number.isSafeInteger(value) || (value as number) < min || (value as number) > max) {
    const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
    throw invalid(name, `an integer ${range}`, value);
  }
  return value as number;
}

/** A count that `Infinity` switches off. */
export function checkCountLimit(name: string, value: unknown, min = 0): number {
  return value === Infinity ? value : checkInteger(name, value, min);
}

export function checkNumber(name: string, value: unknown, min: number, max = Infinity): number {
  if (typeof value !== 'number' || !(value >= min && value <= max)) {
    const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
    throw invalid(name, min === -Infinity ? 'a number' : `a number ${range}`, value);
  }
  return value;
}

export function checkPositive(name: string, value: unknown): number {
  if (typeof value !== 'number' || !(value > 0 && value < Infinity)) {
    throw invalid(name, 'a finite number above 0', value);
  }
  return value;
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value !== 'boolean') throw invalid(name, 'true or false', value);
  return value;
}

export function checkChoice<T extends string>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (!choices.includes(value as T)) throw invalid(name, `one of ${choices.join(', ')}`, value);
  return value as T;
}

export function checkArray<T>(name: string, value: readonly T[], minLength = 0): readonly T[] {
  if (!Array.isArray(value) || value.length < minLength) {
    throw invalid(name, minLength > 0 ? `an array of at least ${minLength}` : 'an array', value);
  }
  return value as readonly T[];
}

export function checkFunction<T>(name: string, value: T): T {
  if (typeof value !== 'function') throw invalid(name, 'a function', value);
  return value;
}

/** Lets `undefined` through: every callback is optional. */
export function checkCallback(name: string, value: unknown): void {
  if (value !== undefined) checkFunction(name, value);
}

export function checkMethod<T>(name: string, value: T, method: keyof T & string): T {
  if (!isRecord(value) || typeof value[method] !== 'function') {
    throw invalid(name, `an object with the method ${method}()`, value);
  }
  return value;
}

export function checkSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || typeof signal?.addEventListener === 'function') return signal;
  throw invalid('signal', 'an AbortSignal', signal);
}
