import { invalid, OrthoframeError } from '../core/errors.js';
import type { Frame } from '../core/frame.js';
import { checkLimit, MAX_FILE_BYTES } from '../core/shape.js';
import { malformed } from '../core/versioned.js';
import { looksLikeJson, readJson } from './json.js';
import { isMat, readMat } from './mat.js';
import { isNpy, readNpy } from './npy.js';
import { checkReadOptions, type ReadOptions } from './options.js';
import { looksLikeSloanes, readSloanes } from './sloanes.js';
import { tableToFrame } from './table.js';
import { decodeText } from './text/decode.js';
import { readDelimited } from './text/delimited.js';

/** Reads a frame from a file's bytes or text, in any of the formats. Vectors are normalised. */
export function readFrame(
  content: Uint8Array | ArrayBuffer | string,
  options: ReadOptions = {},
): Frame {
  checkReadOptions(options);
  const source = typeof content === 'string' ? content : bytesOf(content);
  try {
    checkLimit("The file's size in bytes", source.length, MAX_FILE_BYTES);
    const frame =
      typeof source === 'string' ? readText(source, options) : readBytes(source, options);
    if (options.dimension !== undefined && frame.dimension !== options.dimension) {
      throw malformed(
        `The file holds vectors of dimension ${frame.dimension}, not ${options.dimension}.`,
      );
    }
    return frame;
  } catch (error) {
    if (!(error instanceof OrthoframeError)) throw error;
    // The arguments were checked above, so the fault is the file's.
    const code = error.code === 'INVALID_ARGUMENT' ? 'MALFORMED_INPUT' : error.code;
    throw new OrthoframeError(
      code,
      options.name ? `${options.name}: ${error.message}` : error.message,
    );
  }
}

function bytesOf(content: Uint8Array | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(content)) {
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  }
  if (Object.prototype.toString.call(content) === '[object ArrayBuffer]') {
    return new Uint8Array(content);
  }
  throw invalid('content', 'a string, a Uint8Array or an ArrayBuffer', content);
}

function readBytes(bytes: Uint8Array, options: ReadOptions): Frame {
  const format = options.format ?? (isNpy(bytes) ? 'npy' : isMat(bytes) ? 'mat' : undefined);
  if (format === 'npy') return tableToFrame(readNpy(bytes, options), options);
  if (format === 'mat') return tableToFrame(readMat(bytes, options), options);
  return readText(decodeText(bytes), options);
}

function readText(text: string, options: ReadOptions): Frame {
  const { format } = options;
  if (format === 'npy' || format === 'mat' || /^(.NUMPY|MATLAB \d\.\d MAT)/.test(text)) {
    throw malformed('A .npy or MAT file must be passed as bytes, not as text.');
  }
  if (format ? format === 'json' : looksLikeJson(text)) return readJson(text);
  const sheet = readDelimited(text, options);
  if (format ? format === 'sloanes' : looksLikeSloanes(sheet, options)) {
    return readSloanes(sheet, options);
  }
  return tableToFrame(sheet, sheet.adjacent ? { ...options, parts: 'adjacent' } : options);
}
