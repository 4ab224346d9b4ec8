import { unzipSync, ZipPassThrough } from 'fflate';
import { messageOf, OrthoframeError } from '../../core/errors.js';
import { checkLimit, MAX_FILE_BYTES } from '../../core/shape.js';
import { malformed } from '../../core/versioned.js';
import { fromCodes, viewOf } from './bytes.js';

const MOST_FILES = 10_000;
const SIGNATURE = { entry: 0x02014b50, end: 0x06054b50, end64: 0x06064b50, locator: 0x07064b50 };

/** The files of an archive whose names end so, each checked against its checksum. */
export function unzip(bytes: Uint8Array, ending: string): [string, Uint8Array][] {
  const names: string[] = [];
  let total = 0;
  try {
    const files = unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        checkLimit('The number of files in the archive', names.push(name), MOST_FILES);
        if (!name.endsWith(ending)) return false;
        total += Math.max(size, originalSize);
        checkLimit('The unpacked size in bytes', total, MAX_FILE_BYTES);
        return true;
      },
    });
    const checksums = listedChecksums(bytes);
    if (checksums.length !== names.length) throw new Error('its list of files is miscounted');
    // Of two files with one name, the later counts.
    for (const [name, checksum] of new Map(names.map((one, k) => [one, checksums[k]]))) {
      if (name in files && crc32(files[name]) !== checksum) {
        throw new Error(`wrong checksum for ${name}`);
      }
    }
    return Object.entries(files);
  } catch (error) {
    if (error instanceof OrthoframeError) throw error;
    throw malformed(`The zip archive is damaged or cut short (${messageOf(error)}).`);
  }
}

/** The checksums in the archive's directory, which fflate neither verifies nor hands out. */
function listedChecksums(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  const short = (at: number): number => view.getUint16(at, true);
  const word = (at: number): number => view.getUint32(at, true);
  const textAt = (at: number, length: number): string => fromCodes(bytes.subarray(at, at + length));
  let end = bytes.length - 22;
  while (word(end) !== SIGNATURE.end) end--;
  const wide = word(end - 20) === SIGNATURE.locator && word(word(end - 12)) === SIGNATURE.end64;
  const checksums: number[] = [];
  let at = wide ? word(word(end - 12) + 48) : word(end + 16);
  while (word(at) === SIGNATURE.entry) {
    // No checksum covers a name, but it is stored twice. An offset of all ones is kept elsewhere.
    const local = word(at + 42);
    if (
      local < 0xffffffff &&
      textAt(at + 46, short(at + 28)) !== textAt(local + 30, short(local + 26))
    ) {
      throw new Error(`the name at byte ${at + 46} differs from its copy`);
    }
    checksums.push(word(at + 16));
    at += 46 + short(at + 28) + short(at + 30) + short(at + 32);
  }
  if (word(at) !== SIGNATURE.end && word(at) !== SIGNATURE.end64) {
    throw new Error(`its list of files breaks off at byte ${at}`);
  }
  return checksums;
}

function crc32(bytes: Uint8Array): number {
  const stream = new ZipPassThrough('');
  stream.ondata = () => {};
  stream.push(bytes, true);
  return stream.crc >>> 0;
}
