/** The promise's value, or nothing if that takes too long. */
export function orNothing<T>(promise: Promise<T>, milliseconds: number): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds);
    promise.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}
