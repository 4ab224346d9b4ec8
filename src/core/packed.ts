// Doubles as base64: exact, and half the length of decimals.

import { fromBase64 } from './base64.js';
import { invalid } from './errors.js';
import { dataOf, Frame, withParameters } from './frame.js';
import { type ParameterRows, parametersOf } from './parameters.js';
import { forEachIndex, type Steps } from './steps.js';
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
  if (typeof text !== 'string') throw invalid('Packed numbers', 'text', text);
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
