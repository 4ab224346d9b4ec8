import { isRecord } from '../core/checks.js';
import type { VectorLike } from '../core/complex.js';
import { Frame } from '../core/frame.js';
import { parseJson } from '../core/versioned.js';

/** Plain matrices in brackets are left to the text reader, which finds their orientation. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(\{\s*"|\[\s*\[\s*[[{])/.test(text) || text.slice(0, 1000).includes('"orthoframe/');
}

/** Opens a saved frame, a record that holds one as `frame`, or an array of vectors. */
export function readJson(text: string): Frame {
  const value = parseJson(text);
  if (Array.isArray(value)) return Frame.fromVectors(value as VectorLike[]);
  return Frame.fromJSON(isRecord(value) && isRecord(value.frame) ? value.frame : value);
}

/** One vector a line, which keeps the file readable and its diffs small. */
export function writeJson(frame: Frame): string {
  const { vectors, ...fields } = frame.toJSON();
  const rows = vectors.map((vector) => `  ${JSON.stringify(vector)}`).join(',\n');
  return `${JSON.stringify(fields).slice(0, -1)},"vectors":[\n${rows}\n]}\n`;
}
