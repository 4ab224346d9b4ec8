/* global expect, require, test */
/* eslint-disable @typescript-eslint/no-require-imports */
const { findPacking } = require('orthoframe');
const { readFrame, writeFrame } = require('orthoframe/io');
const { createWorkerPool } = require('orthoframe/parallel');

test('searches, writes and reads without MessageChannel and TextEncoder', async () => {
  const options = { dimension: 3, size: 14, seed: 1, maxGenerations: 2 };
  const { frame } = await findPacking(options);
  const text = Uint8Array.from(writeFrame(frame, 'delimited'), (character) =>
    character.charCodeAt(0),
  );
  for (const bytes of [text, ...['npy', 'npz', 'mat'].map((format) => writeFrame(frame, format))]) {
    expect(readFrame(bytes).toJSON()).toEqual(frame.toJSON());
  }
  expect(
    (await findPacking({ ...options, executor: createWorkerPool({ workers: 2 }) })).frame.toJSON(),
  ).toEqual(frame.toJSON());
}, 60_000);
