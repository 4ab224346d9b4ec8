import { zipSync } from 'fflate';
import { malformed } from '../../core/versioned.js';
import { fromCodes } from '../binary/bytes.js';
import { unzip } from '../binary/zip.js';
import { choose } from '../candidates.js';
import type { FileFormat } from '../source.js';
import { NPY, openNpy } from './npy.js';

export const NPZ: FileFormat = {
  extensions: ['.npz'],
  binary: true,
  recognizes: ({ bytes }) => fromCodes(bytes.subarray(0, 4)) === 'PK\x03\x04',
  read({ bytes, options }) {
    const files = unzip(bytes, '.npy');
    if (files.length === 0) {
      throw malformed(
        'The file is a zip archive with no .npy in it, such as .xlsx, .ods or .pt. Save the array as .npy, or the sheet as CSV.',
      );
    }
    if (
      ['format.npy', 'data.npy', 'shape.npy'].every((part) => files.some(([name]) => name === part))
    ) {
      throw malformed('The file is a SciPy sparse matrix. Save its toarray() with numpy.save.');
    }
    const unread: string[] = [];
    const candidates = files.flatMap(([file, content]) => {
      const name = file.slice(0, -4);
      try {
        return { name, ...openNpy(content, options) };
      } catch {
        unread.push(name);
        return [];
      }
    });
    return choose(candidates, options, unread);
  },
  options: ['vectors', 'field'],
  // A fixed date keeps the bytes the same from run to run.
  write: (frame, options) =>
    zipSync(
      { 'vectors.npy': NPY.write(frame, options) as Uint8Array },
      { level: 0, mtime: '2000-01-01T00:00' },
    ),
};
