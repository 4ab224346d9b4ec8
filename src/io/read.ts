import {
  checkBoolean,
  checkCallback,
  checkChoice,
  checkInteger,
  checkOptions,
} from '../core/checks.js';
import { invalid, OrthoframeError } from '../core/errors.js';
import { isFrame, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { malformed } from '../core/versioned.js';
import { arrayToRanges, arrayToSubspaces, arrayToTable } from './array.js';
import { FORMAT_NAMES, FORMATS } from './formats/index.js';
import { checkChoices, type ReadOptions } from './options.js';
import { tableToFrame } from './orientation.js';
import { asProjectors } from './projectors.js';
import { Source, type FileFormat } from './source.js';

export type Content = Uint8Array | ArrayBuffer | string;

const MOST_QUOTED = 1000;

/**
 * Reads a frame from a file's bytes or text, in any of the formats. Vectors are normalised.
 *
 * @example
 * ```ts
 * import { readFrame } from 'orthoframe/io';
 *
 * const frame = readFrame('1, 0\n0, 1\n0.6, 0.8i');
 * console.log(frame.dimension, frame.size); // 2 3
 * ```
 */
export function readFrame(
  content: Uint8Array | ArrayBuffer | string,
  options: ReadOptions = {},
): Frame {
  return read('readFrame', content, options, toFrame);
}

/** Reads subspaces, each as an orthonormal basis, from JSON, a binary array or Sloane's text. */
export function readSubspaces(
  content: Uint8Array | ArrayBuffer | string,
  options: Pick<ReadOptions, 'name' | 'format' | 'dimension' | 'variable' | 'onWarning'> = {},
): Frame[] {
  return read('readSubspaces', content, options, (found, settings) => {
    const subspaces = toSubspaces(found, settings);
    if (subspaces) return subspaces;
    const lines = toFrame(found, settings);
    return range(lines.size).map((i) => lines.select([i]));
  });
}

/** Whichever the file holds. */
export function readAnything(content: Content, options: ReadOptions): Frame | Frame[] {
  return read(
    'readFrame',
    content,
    options,
    (found, settings) => toSubspaces(found, settings) ?? toFrame(found, settings),
  );
}

type Found = ReturnType<FileFormat['read']>;

export function contentsOf(source: Source): Found {
  const { format } = source.options;
  const chosen = format
    ? FORMATS[format]
    : Object.values(FORMATS).find((one) => one.recognizes(source))!;
  return chosen.read(source);
}

/** Matrices that project on lines or subspaces give those. All else stays as it is. */
function projected(found: Found, options: ReadOptions): Found {
  if (Array.isArray(found) || isFrame(found) || options.parts) return found;
  if ('shape' in found && found.shape.filter((length) => length > 1).length > 2) {
    return arrayToRanges(found, options) ?? found;
  }
  const table = 'shape' in found ? arrayToTable(found, options) : found;
  const stated = options.vectors ?? found.vectors;
  return (!stated && asProjectors(table, options)) || table;
}

function toFrame(found: Found, options: ReadOptions): Frame {
  if (Array.isArray(found)) {
    throw malformed(
      `The file holds ${found.length} subspaces, not lines. Read it with readSubspaces.`,
    );
  }
  if (isFrame(found)) return found;
  return tableToFrame('shape' in found ? arrayToTable(found, options) : found, options);
}

function toSubspaces(found: Found, options: ReadOptions): Frame[] | undefined {
  if (Array.isArray(found)) return found;
  return 'shape' in found && !options.parts ? arrayToSubspaces(found, options) : undefined;
}

function read<T extends Frame | Frame[]>(
  owner: string,
  content: Content,
  given: ReadOptions,
  interpret: (found: Found, options: ReadOptions) => T,
): T {
  return open(owner, content, given, (source) => {
    const { options } = source;
    const result = interpret(projected(contentsOf(source), options), options);
    const { dimension } = [result].flat()[0] as Frame;
    if (dimension === (options.dimension ?? dimension)) return result;
    const halved =
      dimension === 2 * options.dimension!
        ? ' If the parts have columns of their own, pass parts (--parts).'
        : '';
    throw malformed(
      `The file holds vectors of dimension ${dimension}, not ${options.dimension}.${halved}`,
    );
  });
}

/** Runs a reader on a file, and names the file in its errors and warnings. */
export function open<T>(
  owner: string,
  content: Content,
  given: ReadOptions,
  interpret: (source: Source) => T,
): T {
  checkReadOptions(owner, given);
  const named = (message: string): string =>
    `${given.name ? `${given.name}: ` : ''}${message.slice(0, MOST_QUOTED)}`;
  const warnings = new Set<string>();
  const options = { ...given, onWarning: (message: string) => void warnings.add(named(message)) };
  const source = new Source(content, options);
  let result: T;
  try {
    source.checkSize(options.format !== undefined && FORMATS[options.format].binary === true);
    result = interpret(source);
  } catch (error) {
    if (!(error instanceof OrthoframeError)) throw error;
    // The arguments were checked above, so the fault is the file's.
    const code =
      error.code === 'INVALID_ARGUMENT' || error.code === 'UNKNOWN_OPTION'
        ? 'MALFORMED_INPUT'
        : error.code;
    throw new OrthoframeError(code, named(error.message));
  }
  for (const warning of warnings) given.onWarning?.(warning);
  return result;
}

function checkReadOptions(owner: string, options: ReadOptions): void {
  checkOptions(owner, options, [
    'name',
    'format',
    'dimension',
    'vectors',
    'parts',
    'field',
    'header',
    'variable',
    'onWarning',
  ]);
  const { format, dimension, header } = options;
  for (const key of ['name', 'variable'] as const) {
    if (typeof (options[key] ?? '') !== 'string') throw invalid(key, 'a string', options[key]);
  }
  checkChoices(options);
  checkCallback('onWarning', options.onWarning);
  if (format !== undefined) checkChoice('format', format, FORMAT_NAMES);
  if (dimension !== undefined) checkInteger('dimension', dimension, 1);
  if (header !== undefined) checkBoolean('header', header);
}
