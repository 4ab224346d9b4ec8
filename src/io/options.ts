import { checkBoolean, checkChoice, checkInteger, checkOptions } from '../core/checks.js';
import { invalid, OrthoframeError } from '../core/errors.js';

/** A file format: our JSON, Game of Sloanes text, delimited text, NumPy or MATLAB. */
export type Format = 'json' | 'sloanes' | 'delimited' | 'npy' | 'mat';

export const FORMATS: readonly Format[] = ['json', 'sloanes', 'delimited', 'npy', 'mat'];

/** Options of {@link readFrame}. Each is needed only where the file does not settle it. */
export interface ReadOptions {
  /** The file's name. Messages quote it, and a Game of Sloanes file has its shape in it. */
  name?: string;
  /** Default: told from the content. */
  format?: Format;
  /** The dimension that the frame must have. */
  dimension?: number;
  /** Default: whichever have unit norms, and otherwise the longer side counts the vectors. */
  vectors?: 'rows' | 'columns';
  /** `'adjacent'`: real and imaginary parts alternate from column to column. */
  parts?: 'adjacent';
  /** Whether a first row of column numbers, as pandas writes, is a header. */
  header?: boolean;
  /** The array to take from a MAT file that holds several. */
  variable?: string;
}

/** Options of {@link writeFrame}, for delimited text. */
export interface WriteOptions {
  /** Default `','`. */
  separator?: ',' | ';' | '\t' | ' ';
  /** `'adjacent'` writes real and imaginary parts in columns of their own, under a header. */
  parts?: 'adjacent';
}

export function checkReadOptions(options: ReadOptions): void {
  checkOptions('readFrame', options, [
    'name',
    'format',
    'dimension',
    'vectors',
    'parts',
    'header',
    'variable',
  ]);
  const { format, dimension, vectors, parts, header } = options;
  for (const key of ['name', 'variable'] as const) {
    if (typeof (options[key] ?? '') !== 'string') throw invalid(key, 'a string', options[key]);
  }
  if (format !== undefined) checkChoice('format', format, FORMATS);
  if (dimension !== undefined) checkInteger('dimension', dimension, 1);
  if (vectors !== undefined) checkChoice('vectors', vectors, ['rows', 'columns']);
  if (parts !== undefined) checkChoice('parts', parts, ['adjacent']);
  if (header !== undefined) checkBoolean('header', header);
}

export function ambiguous(message: string): OrthoframeError {
  return new OrthoframeError('AMBIGUOUS_INPUT', message);
}
