// Damages sample files in seeded ways. A reader may return or throw our own error, and nothing else.
import { readdirSync, readFileSync } from 'node:fs';
import { createRandom, OrthoframeError } from '../../dist/index.js';
import { readFrame, readSubspaces } from '../../dist/io/index.js';

const folder = new URL('../fixtures/', import.meta.url);
const names = readdirSync(folder, { recursive: true }).filter(
  (name) => name.includes('.') && !name.includes('checkpoint'),
);
const random = createRandom(Number(process.argv[3] ?? 1));
const PIECES = [
  '[',
  ']',
  '{',
  '"',
  '\n',
  ',',
  '-',
  'nan',
  '1e999',
  '99999999',
  'array([',
  'Columns 1 through 2\n',
  '\xff\xff\xff\x7f',
  '\0\0\0\0',
  ' ',
  'null',
];

function damaged(bytes) {
  const [at, length] = [random.integer(bytes.length), 1 + random.integer(12)];
  const piece = Buffer.from(PIECES[random.integer(PIECES.length)], 'latin1');
  const [head, tail] = [bytes.subarray(0, at), bytes.subarray(at)];
  const ways = [
    () => [head],
    () => [head, tail.subarray(length)],
    () => [head, Buffer.of(random.integer(256)), tail.subarray(1)],
    () => [head, piece, tail.subarray(piece.length)],
    () => [head, ...Array(random.uniform() < 0.05 ? 5000 : 1).fill(piece), tail],
  ];
  return Buffer.concat(ways[random.integer(ways.length)]());
}

let count = 0;
for (const name of names) {
  const sample = readFileSync(new URL(name, folder));
  for (let round = 0; round < Number(process.argv[2]); round++, count++) {
    const bytes = round % 2 ? damaged(sample) : damaged(damaged(sample));
    try {
      const frames =
        round % 5
          ? [readFrame(bytes, { name: round % 3 ? name : undefined })]
          : readSubspaces(bytes);
      if (!frames.every((frame) => frame.toInterleaved().every(Number.isFinite))) {
        throw new Error('A frame is not finite.');
      }
    } catch (cause) {
      if (!(cause instanceof OrthoframeError)) {
        throw new Error(`${name}, round ${round}: ${bytes.toString('base64').slice(0, 2000)}`, {
          cause,
        });
      }
    }
  }
}
process.stdout.write(`${count}`);
