// A frame may carry the numbers that a user's parametrisation made its vectors from.

export const PARAMETERS: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.parameters');

/** A row for each vector. That of a fixed one is empty. */
export type ParameterRows = readonly (readonly number[])[];

export function parametersOf(frame: object): ParameterRows | undefined {
  return (frame as { [PARAMETERS]?: ParameterRows })[PARAMETERS];
}

/** Nothing unless it is `size` rows of numbers: a user's file may have its own use for the key. */
export function copyOfRows(value: unknown, size: number): number[][] | undefined {
  const isRow = (row: unknown): row is number[] => Array.isArray(row) && row.every(Number.isFinite);
  return Array.isArray(value) && value.length === size && value.every(isRow)
    ? value.map((row) => [...row])
    : undefined;
}
