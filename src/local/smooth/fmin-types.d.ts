declare module 'fmin' {
  export interface Minimum {
    x: number[];
    fx: number;
  }
  const fmin: {
    conjugateGradient(
      objective: (x: number[], gradient: number[]) => number,
      start: number[],
      options: { maxIterations: number; history?: { push(entry: { alpha: number }): void } },
    ): Minimum & { fxprime: number[] };
    nelderMead(
      objective: (x: number[]) => number,
      start: number[],
      options: { maxIterations: number; minErrorDelta: number; zeroDelta: number },
    ): Minimum;
  };
  export default fmin;
}
