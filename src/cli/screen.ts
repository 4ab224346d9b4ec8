// The main thread's side of the output. It alone writes, so that the two streams keep their order.

export type Shown =
  { progress: string } | { stream: 'stdout' | 'stderr'; content: string | Uint8Array };

let drawn = false;

export function wipeProgress(): void {
  if (drawn) process.stderr.write('\r\x1b[K');
  drawn = false;
}

export function display(shown: Shown): void {
  if ('stream' in shown) {
    wipeProgress();
    process[shown.stream].write(shown.content);
  } else if (process.stderr.isTTY) {
    drawn = true;
    process.stderr.write(`\r${shown.progress.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }
}
