import { checkChoice, checkOptions } from '../core/checks.js';
import { refusal } from '../core/errors.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { orthonormalBases } from '../geometry/subspaces.js';
import { resolveField } from '../metrics/overlaps.js';
import { FORMAT_NAMES, FORMATS } from './formats/index.js';
import { checkChoices, type Format, type WriteOptions } from './options.js';

/**
 * A frame as the bytes of a binary format. Every double survives reading it back.
 *
 * @example
 * ```ts
 * import { sicPovm } from 'orthoframe';
 * import { writeFrame } from 'orthoframe/io';
 *
 * const bytes = writeFrame(sicPovm(4), 'npy');
 * console.log(bytes instanceof Uint8Array); // true
 * ```
 */
export function writeFrame(
  frame: Frame,
  format: 'npy' | 'npz' | 'mat' | 'safetensors',
  options?: WriteOptions,
): Uint8Array;
/** A frame as the text of a text format. */
export function writeFrame(
  frame: Frame,
  format: 'json' | 'sloanes' | 'delimited' | 'xyz',
  options?: WriteOptions,
): string;
/** A frame in a format that is chosen at run time. */
export function writeFrame(
  frame: Frame,
  format: Format,
  options?: WriteOptions,
): string | Uint8Array;
export function writeFrame(
  frame: Frame,
  format: Format,
  options: WriteOptions = {},
): string | Uint8Array {
  checkFrame(frame);
  checkWriteOptions(format, options);
  resolveField(frame, options);
  return FORMATS[format].write(frame, options);
}

export function checkWriteOptions(format: Format, options: WriteOptions): void {
  checkOptions(
    `Writing ${format}`,
    options,
    FORMATS[checkChoice('format', format, FORMAT_NAMES)].options,
  );
  checkChoices(options);
  if (options.parts !== undefined) checkChoice('parts', options.parts, ['adjacent']);
  if (options.parts && options.vectors === 'columns') {
    throw refusal('parts cannot be combined with vectors: "columns".');
  }
}

export const SUBSPACE_FORMATS = FORMAT_NAMES.filter((name) => FORMATS[name].writeSubspaces);

/** Subspaces as versioned JSON, or real ones as Sloane's text, to be named `grassc.D.RANK.N.txt`. */
export function writeSubspaces(subspaces: readonly Frame[], format: 'json' | 'sloanes'): string;
/** Subspaces as an n×d×rank `.npy` array, or as Grassbox's d×rank×n MAT array. */
export function writeSubspaces(
  subspaces: readonly Frame[],
  format: 'npy' | 'mat',
  options?: Pick<WriteOptions, 'field'>,
): Uint8Array;
/** Subspaces in a format that is chosen at run time. */
export function writeSubspaces(
  subspaces: readonly Frame[],
  format: Format,
  options?: Pick<WriteOptions, 'field'>,
): string | Uint8Array;
export function writeSubspaces(
  subspaces: readonly Frame[],
  format: Format,
  options: Pick<WriteOptions, 'field'> = {},
): string | Uint8Array {
  checkChoice('The format of subspaces', format, SUBSPACE_FORMATS);
  checkOptions('writeSubspaces', options, ['field']);
  const bases = orthonormalBases(subspaces);
  for (const basis of bases) resolveField(basis, options);
  return FORMATS[format].writeSubspaces!(bases, options);
}
