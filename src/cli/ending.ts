// A command ends in this order: it saves, it prints, and only then is anything closed.
import { messageOf } from '../core/errors.js';
import { printWarning } from './terminal.js';

interface Closable {
  close(): Promise<void>;
}

const open: Closable[] = [];

/** Saving comes first, as a summary can take long. That is printed even if saving fails. */
export function saveThenPrint(save: () => void, print: () => void): void {
  try {
    save();
  } finally {
    print();
  }
}

export function closeAtEnd<T extends Closable>(resource: T): T {
  open.push(resource);
  return resource;
}

/** The last to open is the first to close. A failure here takes nothing from the result. */
export async function closeAll(): Promise<void> {
  for (const resource of open.splice(0).reverse()) {
    await resource.close().catch((error: unknown) => printWarning(messageOf(error)));
  }
}
