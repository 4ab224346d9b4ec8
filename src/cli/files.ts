import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf, OrthoframeError } from '../core/errors.js';
import { checkLimit, MAX_FILE_BYTES } from '../core/shape.js';

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'a file of that name is in the way',
  ENOSPC: 'the disk is full',
};

/** Runs a file operation, and words its failure for the user. */
export function attempt<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof OrthoframeError) throw error;
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new OrthoframeError('IO_FAILED', `Cannot ${verb} ${path}: ${reason}.`, { cause: error });
  }
}

/**
 * `-` is standard input. A pipe has no size to check beforehand, so the count is kept while
 * reading.
 */
export function readBytes(path: string, most = MAX_FILE_BYTES): Buffer {
  return attempt('read', path, () => {
    const file = path === '-' ? 0 : fs.openSync(path, 'r');
    const check = (size: number): void => checkLimit(`The size of ${path} in bytes`, size, most);
    try {
      const stats = fs.fstatSync(file);
      check(stats.size);
      if (stats.isFile() && stats.size > 0) return fs.readFileSync(file);
      const chunks: Buffer[] = [];
      const chunk = Buffer.allocUnsafe(1 << 16);
      for (let total = 0, count; (count = fs.readSync(file, chunk)) > 0; check((total += count))) {
        chunks.push(Buffer.from(chunk.subarray(0, count)));
      }
      return Buffer.concat(chunks);
    } finally {
      if (file !== 0) fs.closeSync(file);
    }
  });
}

/** The file that a write should replace, links followed; nothing for a device or a pipe. */
function replaceable(path: string): string | undefined {
  const found = fs.statSync(path, { throwIfNoEntry: false });
  if (found?.isDirectory() || /[\\/]$/.test(path)) throw new Error('it is a folder');
  if (!found) return path;
  return found.isFile() ? fs.realpathSync(path) : undefined;
}

/** The name is cut so that it stays within 255 bytes in any script. */
function temporaryFor(target: string): string {
  return join(dirname(target), `.${basename(target).slice(0, 70)}.${process.pid}.tmp`);
}

/** Fails now, rather than after a long run, if the path cannot be written. */
export function checkWritable(path: string): void {
  attempt('write', path, () => {
    const target = replaceable(path);
    if (target === undefined) return;
    fs.writeFileSync(temporaryFor(target), '');
    fs.rmSync(temporaryFor(target));
  });
}

/** Whenever the process dies, the path holds either the old content or the new. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  attempt('write', path, () => {
    const target = replaceable(path);
    if (target === undefined) return fs.writeFileSync(path, content);
    const temporary = temporaryFor(target);
    const mode = fs.statSync(target, { throwIfNoEntry: false })?.mode;
    try {
      fs.writeFileSync(temporary, content, { flush: true, mode });
      fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  });
}

/** Runs `open`, and names the file in what it throws. */
export function naming<T>(path: string, open: () => T): T {
  try {
    return open();
  } catch (error) {
    throw error instanceof OrthoframeError
      ? new OrthoframeError(error.code, `${path}: ${error.message}`)
      : error;
  }
}
