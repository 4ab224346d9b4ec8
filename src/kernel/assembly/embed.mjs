// Compiles the kernel and writes it, as base64, into a module that the library imports.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

// The small helpers must be inlined: a call spills every SIMD register.
class InlineHelpers {
  afterCompile() {
    this.binaryen.setAlwaysInlineMaxSize(400);
  }
}

let binary;
const { error, stderr } = await asc.main(
  [
    'index.ts',
    ...['--baseDir', fileURLToPath(new URL('.', import.meta.url)), '--outFile', 'kernel.wasm'],
    ...['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--initialMemory', '1'],
  ],
  { transforms: [InlineHelpers], writeFile: (_name, contents) => void (binary = contents) },
);
if (error) throw new Error(`${error.message}\n${stderr}`);

writeFileSync(
  new URL('../binary.generated.ts', import.meta.url),
  `export const KERNEL_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
