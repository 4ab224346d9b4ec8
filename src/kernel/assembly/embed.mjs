// Compiles the kernel's modules and writes each, compressed and as base64, into a file that the library imports.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

function tuning(sparesLowMemory) {
  return class {
    afterCompile() {
      // The small helpers must be inlined: a call spills every SIMD register.
      this.binaryen.setAlwaysInlineMaxSize(400);
      // If the first 1024 bytes are unused, a constant that is added to an address may move into the load.
      this.binaryen.setLowMemoryUnused(sparesLowMemory);
    }
  };
}

// A decorator on a function is not TypeScript, which the linter and the formatter have to read.
function readFile(name, folder, real) {
  const path = resolve(folder, name);
  if (!existsSync(path)) return null;
  return readFileSync(path, 'utf8')
    .replace(/^\/\/ (@inline|@unmanaged)$/gm, '$1')
    .replace('type Real = f64', `type Real = ${real}`);
}

/** The shortest coding, by dynamic programming, in the tokens that `expand` in ../machine.ts reads. No copy may overlap its source. */
function compress(bytes) {
  const best = [];
  best[bytes.length] = { cost: 0 };
  for (let at = bytes.length - 1; at >= 0; at--) {
    const offer = (length, token) => {
      const cost = token.length + best[at + length].cost;
      if (!(best[at]?.cost <= cost)) best[at] = { cost, length, token };
    };
    for (let length = 1; length <= 32 && at + length <= bytes.length; length++) {
      offer(length, [length - 1, ...bytes.subarray(at, at + length)]);
    }
    for (let back = 1, longest = 2; back <= at; back++) {
      for (
        let length = 1;
        length <= Math.min(66, back) &&
        at + length <= bytes.length &&
        bytes[at + length - 1] === bytes[at + length - 1 - back];
        length++
      ) {
        if (length <= longest) continue;
        longest = length;
        const short = length <= 12 && back < 4096;
        offer(
          length,
          short
            ? [32 + 16 * (length - 3) + (back >> 8), back & 255]
            : [189 + length, back >> 8, back & 255],
        );
      }
    }
  }
  const tokens = [];
  for (let at = 0; at < bytes.length; at += best[at].length) tokens.push(...best[at].token);
  return Buffer.from(tokens);
}

const MODULES = [
  ...[
    'core',
    'weights',
    'sampling',
    'maps',
    'matrices',
    'projectors',
    'tuned',
    'turned',
    'cyclic',
  ].map((name) => ({ name })),
  { name: 'soft', sparesLowMemory: true },
  { name: 'cyclic-single', source: 'cyclic', real: 'f32' },
];

for (const { name, source = name, real = 'f64', sparesLowMemory = false } of MODULES) {
  let binary;
  const { error, stderr } = await asc.main(
    [
      `${source}.ts`,
      ...['--baseDir', fileURLToPath(new URL('.', import.meta.url)), '--outFile', 'kernel.wasm'],
      ...['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--importMemory'],
    ],
    {
      transforms: [tuning(sparesLowMemory)],
      readFile: (file, folder) => readFile(file, folder, real),
      writeFile: (_name, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(`${error.message}\n${stderr}`);
  writeFileSync(
    new URL(`../${name}.generated.ts`, import.meta.url),
    `export const BINARY: string = '${compress(Buffer.from(binary)).toString('base64')}';\n`,
  );
}
