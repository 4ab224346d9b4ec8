import { malformed } from '../../core/versioned.js';
import { ascii, readNumbers } from '../binary-array.js';

const OTHER_FORMATS: [signature: string, advice: string][] = [
  [
    'PK\x03\x04',
    'a zip archive (.npz, .xlsx or .ods). Save one array as .npy, or the sheet as CSV',
  ],
  ['\x1f\x8b', 'compressed with gzip. Unpack it first'],
  ['\x89HDF', 'HDF5. Save the array as .npy, or as a MAT file with -v7'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV'],
];

/** Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or in a legacy code page. */
export function decodeText(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  const other = OTHER_FORMATS.find(([signature]) => start.startsWith(signature));
  if (other) throw malformed(`The file is ${other[1]}.`);
  const text = decodeUnicode(bytes);
  const nul = text.indexOf('\0');
  if (nul >= 0) {
    throw malformed(`Character ${nul} is binary data, and the file is neither .npy nor MAT.`);
  }
  return text;
}

function decodeUnicode(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) {
    // Numbers need nothing beyond 16 bits.
    const units = Uint16Array.from(readNumbers(bytes, 'u4', a !== 0));
    return new TextDecoder('utf-16le').decode(units);
  }
  if ((a === 0xff && b === 0xfe) || b === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((a === 0xfe && b === 0xff) || a === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Code pages agree on digits and signs, so a wrong guess can only garble a title.
    return ascii(bytes);
  }
}
