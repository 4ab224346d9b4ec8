import { isRecord } from './checks.js';
import { messageOf, OrthoframeError, show } from './errors.js';

export function malformed(message: string): OrthoframeError {
  return new OrthoframeError('MALFORMED_INPUT', message);
}

export function mismatch(message: string): OrthoframeError {
  return new OrthoframeError('CHECKPOINT_MISMATCH', message);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (error) {
    throw malformed(`The text is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}.`);
  }
}

/** Opens a saved record, or its JSON text, of any version up to the given one. */
export function openVersioned(
  saved: unknown,
  format: string,
  version: number,
): Record<string, unknown> {
  const record = typeof saved === 'string' ? parseJson(saved) : saved;
  if (!isRecord(record) || record.format !== format) {
    const found = isRecord(record) ? `format ${show(record.format)}` : show(record);
    throw malformed(`Expected a record with format "${format}"; got ${found}.`);
  }
  if (typeof record.version !== 'number') {
    throw malformed(`The version of this ${format} must be a number; got ${show(record.version)}.`);
  }
  if (!Number.isInteger(record.version) || record.version < 1 || record.version > version) {
    throw new OrthoframeError(
      'UNSUPPORTED_VERSION',
      `This ${format} has version ${show(record.version)}, and this release reads up to version ` +
        `${version}. Upgrade orthoframe to open it.`,
    );
  }
  return record;
}
