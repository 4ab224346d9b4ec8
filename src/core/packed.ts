// Doubles as base64: exact, and half the length of decimals.

import { fromBase64 } from './base64.js';
import { isRecord } from './checks.js';
import { dataOf, Frame, withParameters } from './frame.js';
import { type ParameterRows, parametersOf } from './parameters.js';
import { forEachIndex, inRanges, type Steps } from './steps.js';
import { malformed } from './versioned.js';

const PIECE = 3 * 4096;

export function* packDoubles(values: Float64Array): Steps<string> {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  let text = '';
  yield* forEachIndex(Math.ceil(bytes.length / PIECE), 20 * PIECE, (index) => {
    const piece = bytes.subarray(index * PIECE, (index + 1) * PIECE);
    text += btoa(String.fromCharCode.apply(null, piece as unknown as number[]));
  });
  return text;
}

export function* unpackDoubles(text: string): Steps<Float64Array> {
  const letters = (4 * PIECE) / 3;
  const bytes = new Uint8Array(Math.ceil(0.75 * text.length));
  let length = 0;
  yield* forEachIndex(Math.ceil(text.length / letters), 20 * PIECE, (index) => {
    const piece = fromBase64(text.slice(index * letters, (index + 1) * letters));
    bytes.set(piece, length);
    length += piece.length;
  });
  if (length % 8 !== 0) throw malformed('Its packed numbers are cut short.');
  return new Float64Array(bytes.buffer, 0, length / 8);
}

/** Whether two pieces of JSON data are equal. It pauses within packed doubles, which may take 90 MB. */
export function* isSameData(a: unknown, b: unknown): Steps<boolean> {
  if (typeof a === 'string' && typeof b === 'string' && a.length === b.length) {
    let same = true;
    yield* inRanges(a.length, 1, (from, to) => (same &&= a.slice(from, to) === b.slice(from, to)));
    return same;
  }
  const lists = Array.isArray(a) && Array.isArray(b) && a.length === b.length;
  if (!lists && !(isRecord(a) && isRecord(b))) return a === b;
  const [first, second] = [a, b] as Record<string, unknown>[];
  for (const key of lists ? a.keys() : Object.keys({ ...a, ...b })) {
    if (!(yield* isSameData(first[key], second[key]))) return false;
  }
  yield;
  return true;
}

/** A frame on its way to a worker, with the numbers as they are, or into a checkpoint, as text. */
export interface FrameData<T = Float64Array> {
  dimension: number;
  data: T;
  parameters?: ParameterRows;
}

export function toFrameData(frame: Frame): FrameData {
  return { dimension: frame.dimension, parameters: parametersOf(frame), data: dataOf(frame) };
}

export function* packFrame(frame: Frame): Steps<FrameData<string>> {
  return { ...toFrameData(frame), data: yield* packDoubles(dataOf(frame)) };
}

export function fromFrameData({ dimension, data, parameters }: FrameData): Frame {
  return withParameters(Frame.fromInterleaved(dimension, data), parameters);
}

export function* unpackFrame(packed: FrameData<string>): Steps<Frame> {
  const data = yield* unpackDoubles(packed.data);
  yield;
  return fromFrameData({ ...packed, data });
}
