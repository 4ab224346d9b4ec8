import { readFrame } from 'orthoframe/io';
import { expect } from 'vitest';
import { failure } from './frames.js';

/** The frame and the warnings of a file, or our own error's message. */
export function attempt(content, options = {}) {
  const messages = [];
  try {
    return {
      frame: readFrame(content, { ...options, onWarning: (message) => messages.push(message) }),
      messages,
    };
  } catch (error) {
    expect(error).toEqual(failure(expect.any(String)));
    return { messages: [error.message] };
  }
}

export const table = (cells, separator = ' ') => cells.map((row) => row.join(separator)).join('\n');
export const turned = (cells) => cells[0].map((_, k) => cells.map((row) => row[k]));
export const realRows = (frame) => frame.toArrays().map((vector) => vector.map(([re]) => re));

/** Expects these lines, whatever their phases, and either that warning or none. */
export function expectLines(content, expected, { warning, tolerance = 1e-12, ...options } = {}) {
  const { frame, messages } = attempt(content, options);
  expect([frame?.dimension, frame?.size], messages.join()).toEqual([
    expected.dimension,
    expected.size,
  ]);
  const found = frame.toArrays();
  expected.toArrays().forEach((vector, i) => {
    let [re, im] = [0, 0];
    vector.forEach(([a, b], k) => {
      const [c, d] = found[i][k];
      [re, im] = [re + a * c + b * d, im + a * d - b * c];
    });
    expect(1 - Math.hypot(re, im), `vector ${i}`).toBeLessThan(tolerance);
  });
  expect(messages.join()).toMatch(warning ?? /^$/);
}

export function npy(descr, shape, body, fortran = false) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
    Buffer.from(body.buffer),
  ]);
}
