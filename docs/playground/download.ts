import { strToU8, zipSync } from 'fflate';
import type { Frame } from 'orthoframe';
import { type Format, writeFrame } from 'orthoframe/io';
import { preparationCircuit, toQasm } from 'orthoframe/quantum';

const EXTENSIONS: Partial<Record<string, string>> = {
  delimited: 'csv',
  sloanes: 'txt',
  qasm2: 'zip',
  qasm3: 'zip',
};

function circuitsOf(frame: Frame, version: 2 | 3): Uint8Array {
  const files = Array.from(
    { length: frame.size },
    (_, i) =>
      [`state-${i}.qasm`, strToU8(toQasm(preparationCircuit(frame, i), { version }))] as const,
  );
  return zipSync(Object.fromEntries(files));
}

export function download(frame: Frame, format: string): void {
  const content = format.startsWith('qasm')
    ? circuitsOf(frame, format === 'qasm3' ? 3 : 2)
    : writeFrame(frame, format as Format);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content as BlobPart]));
  link.download = `${frame.dimension}x${frame.size}_orthoframe.${EXTENSIONS[format] ?? format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}
