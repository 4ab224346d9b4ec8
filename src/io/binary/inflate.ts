import { Unzlib } from 'fflate';
import { messageOf } from '../../core/errors.js';
import { checkLimit } from '../../core/shape.js';
import { malformed } from '../../core/versioned.js';
import { concatenate, viewOf } from './bytes.js';

/** Deflate expands at most about 1,000 times, so one piece gives at most 4 MB. */
const PIECE_BYTES = 4096;

/**
 * Unpacks zlib data, refusing to produce more than `mostBytes`. `place` is its offset in the file.
 */
export function inflate(bytes: Uint8Array, mostBytes: number, place: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let length = 0;
  const damaged = (why: string): Error =>
    malformed(`The compressed data at byte ${place} is damaged (${why}).`);
  const stream = new Unzlib((part) => {
    parts.push(part);
    length += part.length;
  });
  for (let from = 0; from < bytes.length; from += PIECE_BYTES) {
    try {
      stream.push(bytes.subarray(from, from + PIECE_BYTES), from + PIECE_BYTES >= bytes.length);
    } catch (error) {
      throw damaged(messageOf(error));
    }
    checkLimit('The unpacked size in bytes', length, mostBytes);
  }
  const unpacked = concatenate(parts);
  // fflate does not verify the checksum.
  if (bytes.length < 6 || adler32(unpacked) !== viewOf(bytes).getUint32(bytes.length - 4)) {
    throw damaged('wrong checksum');
  }
  return unpacked;
}

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let k = 0; k < bytes.length; k++) {
    low = (low + bytes[k]) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}
