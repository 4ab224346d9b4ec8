/** Node's is ten times as fast as `atob` and `btoa`. */
function nodeBuffer(): typeof Buffer | undefined {
  return (globalThis as { Buffer?: typeof Buffer }).Buffer;
}

export function toBase64(bytes: Uint8Array): string {
  return (
    nodeBuffer()?.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64') ??
    btoa(String.fromCharCode.apply(null, bytes as unknown as number[]))
  );
}

export function fromBase64(text: string): Uint8Array {
  // Node passes over what is no base64, so its result counts only if it gives the text again.
  const quick = nodeBuffer()?.from(text, 'base64');
  if (quick?.toString('base64') === text) return quick;
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = letters.charCodeAt(k);
  return bytes;
}
