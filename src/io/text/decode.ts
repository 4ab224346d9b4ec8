import { strFromU8 } from 'fflate';
import { malformed } from '../../core/versioned.js';
import { fromCodes, readNumbers } from '../binary/bytes.js';

const OTHER_FORMATS: [signature: string, advice: string][] = [
  [
    '\x1f\x8b',
    'compressed with gzip, as .rds and .nii.gz are. Unpack it, or save the array as CSV',
  ],
  ['PAR1', 'Parquet. Save the table as CSV'],
  ...[2, 3, 4, 5].map((protocol): [string, string] => [
    `\x80${String.fromCharCode(protocol)}`,
    'a Python pickle. Save the array with numpy.save',
  ]),
  ['\x89HDF', 'HDF5. Save the array as .npy, or as a MAT file with -v7'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV'],
];

/** Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or in a legacy code page. */
export function decodeText(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  const other = OTHER_FORMATS.find(([signature]) => start.startsWith(signature));
  if (other) throw malformed(`The file is ${other[1]}.`);
  if (
    fromCodes(bytes.subarray(128, 132)) === 'DICM' ||
    fromCodes(bytes.subarray(344, 348)) === 'n+1\0'
  ) {
    throw malformed(
      "The file is a scanner's image (DICOM or NIfTI). Read the .bvec that dcm2niix writes beside it.",
    );
  }
  const text = decodeUnicode(bytes);
  const nul = text.indexOf('\0');
  if (nul >= 0) {
    throw malformed(
      `Character ${nul} is binary data, and the file is not .npy, .npz, .safetensors or MAT.`,
    );
  }
  return text;
}

function decodeUnicode(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  // Numbers need nothing beyond 16 bits.
  const wide = (type: 'u2' | 'u4', little: boolean): string =>
    fromCodes(Uint16Array.from(readNumbers(bytes, type, little))).replace(/^\ufeff/, '');
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return wide('u4', a !== 0);
  if ((a === 0xff && b === 0xfe) || b === 0) return wide('u2', true);
  if ((a === 0xfe && b === 0xff) || a === 0) return wide('u2', false);
  // jsdom has no decoder.
  if (typeof TextDecoder !== 'function') return strFromU8(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Code pages agree on digits and signs, so a wrong guess can only garble a title.
    return new TextDecoder('latin1').decode(bytes);
  }
}
