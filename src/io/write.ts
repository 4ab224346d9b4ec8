import { checkChoice, checkOptions } from '../core/checks.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { writeJson } from './json.js';
import { writeMat } from './mat.js';
import { writeNpy } from './npy.js';
import { type Format, FORMATS, type WriteOptions } from './options.js';
import { writeSloanes } from './sloanes.js';
import { writeDelimited } from './text/write-delimited.js';

/** A frame as the bytes of a binary format. Every double survives reading it back. */
export function writeFrame(frame: Frame, format: 'npy' | 'mat'): Uint8Array;
/** A frame as the text of a text format. */
export function writeFrame(
  frame: Frame,
  format: 'json' | 'sloanes' | 'delimited',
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
  checkChoice('format', format, FORMATS);
  checkOptions(`Writing ${format}`, options, format === 'delimited' ? ['separator', 'parts'] : []);
  if (options.separator !== undefined) {
    checkChoice('separator', options.separator, [',', ';', '\t', ' ']);
  }
  if (options.parts !== undefined) checkChoice('parts', options.parts, ['adjacent']);
  const writers = {
    json: writeJson,
    sloanes: writeSloanes,
    delimited: writeDelimited,
    npy: writeNpy,
    mat: writeMat,
  };
  return writers[format](frame, options);
}
