// Bundles the worker into one script, which the library holds as text.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const { outputFiles } = buildSync({
  entryPoints: [fileURLToPath(new URL('worker.ts', import.meta.url))],
  bundle: true,
  minify: true,
  target: 'es2022',
  write: false,
});
writeFileSync(
  new URL('worker.generated.ts', import.meta.url),
  `export const WORKER_SOURCE: string = ${JSON.stringify(outputFiles[0].text)};\n`,
);
