// Doubles as base64: exact, and half the length of decimals.

import { fromBase64, toBase64 } from './base64.js';
import { checkArray, checkInteger } from './checks.js';
import { builtOrbits, type CyclicGroup, frameOfOrbits, type Orbits, planeCount } from './cyclic.js';
import { invalid } from './errors.js';
import { checkFits } from './fit.js';
import { adoptFrame, dataOf, Frame, withParameters } from './frame.js';
import { type ParameterRows, parametersOf } from './parameters.js';
import { checkField, checkInterleaved, checkShape } from './shape.js';
import { forEachIndex, type Steps } from './steps.js';
import { malformed } from './versioned.js';

const PIECE = 3 * 4096;

/** The best frame is in one checkpoint after another. */
const packedEntries = /* @__PURE__ */ new WeakMap<Float64Array, string>();

export function* packDoubles(values: Float64Array): Steps<string> {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  let text = '';
  yield* forEachIndex(Math.ceil(bytes.length / PIECE), 20 * PIECE, (index) => {
    const piece = bytes.subarray(index * PIECE, (index + 1) * PIECE);
    text += toBase64(piece);
  });
  return text;
}

export function* unpackDoubles(text: string): Steps<Float64Array> {
  if (typeof text !== 'string') throw invalid('Packed numbers', 'text', text);
  const letters = (4 * PIECE) / 3;
  const padding = text.endsWith('==') ? 2 : Number(text.endsWith('='));
  const bytes = new Uint8Array(Math.ceil(0.75 * text.length) - padding);
  let length = 0;
  yield* forEachIndex(Math.ceil(text.length / letters), 20 * PIECE, (index) => {
    const piece = decoded(text.slice(index * letters, (index + 1) * letters));
    bytes.set(piece, length);
    length += piece.length;
  });
  if (length % 8 !== 0) throw malformed('Its packed numbers are cut short.');
  // White space, or a lack of padding, makes the estimate too long.
  return new Float64Array((length === bytes.length ? bytes : bytes.slice(0, length)).buffer);
}

function decoded(text: string): Uint8Array {
  try {
    return fromBase64(text);
  } catch {
    throw malformed('Its packed numbers are not base64.');
  }
}

/** A frame on its way to a worker, with the numbers as they are, or into a checkpoint, as text. */
export interface FrameData<T = Float64Array> {
  dimension: number;
  data: T;
  parameters?: ParameterRows;
  /** Of a frame of cyclic orbits, whose `data` is then that of the representatives. */
  orbits?: CyclicGroup & { size: number };
}

export function toFrameData(frame: Frame): FrameData {
  const { dimension, size } = frame;
  const orbits = builtOrbits(frame);
  if (orbits) {
    return { dimension, data: dataOf(orbits.representatives), orbits: { ...orbits.group, size } };
  }
  return allVectorsOf(frame);
}

function allVectorsOf(frame: Frame): FrameData {
  return { dimension: frame.dimension, parameters: parametersOf(frame), data: dataOf(frame) };
}

export function packFrame(frame: Frame): Steps<FrameData<string>> {
  return packData(toFrameData(frame));
}

/** For a frame that is passed again on resuming: equal vectors give equal text, whether or not they were built as orbits. */
export function packAllVectors(frame: Frame): Steps<FrameData<string>> {
  return packData(allVectorsOf(frame));
}

function* packData(plain: FrameData): Steps<FrameData<string>> {
  const data = packedEntries.get(plain.data) ?? (yield* packDoubles(plain.data));
  packedEntries.set(plain.data, data);
  return { ...plain, data };
}

export function fromFrameData(plain: FrameData): Frame {
  return withSavedStructure(Frame.fromInterleaved(plain.dimension, plain.data), plain);
}

function withSavedStructure(frame: Frame, { parameters, orbits }: FrameData<unknown>): Frame {
  return orbits ? frameOfOrbits(checkedOrbits(frame, orbits)) : withParameters(frame, parameters);
}

function checkedOrbits(representatives: Frame, saved: NonNullable<FrameData['orbits']>): Orbits {
  const { dimension } = representatives;
  const { size } = saved;
  checkShape(dimension, size);
  const order = checkInteger('The order of a group', saved.order, 2, 2 * size);
  const field = checkField(saved.field);
  checkFits('The frame of representatives', representatives, {
    dimension,
    size: Math.ceil(size / order),
    field,
  });
  const frequencies = checkArray('frequencies', saved.frequencies).map((frequency) =>
    checkInteger('A frequency', frequency, 0, order - 1),
  );
  const planes = planeCount(dimension, field);
  const turnsLone =
    2 * planes === dimension + 1 && field === 'real' && (2 * frequencies[planes - 1]) % order !== 0;
  if (frequencies.length !== planes || turnsLone) {
    throw malformed(`Its frequencies do not fit ${dimension} ${field} coordinates.`);
  }
  return { group: { order, field, frequencies }, representatives, size };
}

export function* unpackFrame(packed: FrameData<string>): Steps<Frame> {
  const data = yield* unpackDoubles(packed.data);
  yield;
  checkInterleaved(packed.dimension, data);
  // These numbers are new, and a copy of a vast frame is slow.
  return withSavedStructure(adoptFrame(packed.dimension, data), packed);
}
