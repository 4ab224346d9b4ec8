/** The shape of what an operation gives: one matrix, or several blocks of the same shape. */
export interface Form {
  readonly rows: number;
  readonly columns: number;
  readonly blocks: number;
  readonly complex: boolean;
}

export const NUMBER: Form = { rows: 1, columns: 1, blocks: 1, complex: false };

export function countOf({ rows, columns, blocks }: Form): number {
  return rows * columns * blocks;
}

export function realForm(form: Form): Form {
  return { ...form, complex: false };
}

/** As a message says it. */
export function showForm({ rows, columns, blocks }: Form): string {
  return blocks === 1 ? `a ${rows}×${columns} matrix` : `${blocks} blocks of ${rows}×${columns}`;
}
