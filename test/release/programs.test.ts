// The built package and its declarations agree, and leave room for what users add.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import * as o from 'orthoframe';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { testCodeBlocks } from '../support/manual.js';

describe('programs that once broke', () => void testCodeBlocks(['test/release/programs.md']));

const require = createRequire(import.meta.url);
const entries = Object.entries(require(join(ROOT, 'package.json')).exports).flatMap(
  ([entry, kinds]) =>
    Object.entries(typeof kinds === 'string' ? {} : kinds).map(([kind, files]) => ({
      entry,
      kind,
      types: join(ROOT, files.types),
      code: join(ROOT, files.default),
    })),
);
const program = ts.createProgram(
  entries.map(({ types }) => types),
  { module: ts.ModuleKind.NodeNext, skipLibCheck: true, types: [] },
);
const checker = program.getTypeChecker();

/** What a program may import from a declaration file and use as a value. */
function declaredValues(types) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(types));
  const symbols = checker.getPropertiesOfType(checker.getTypeOfSymbol(module));
  return new Map(symbols.map((symbol) => [symbol.name, checker.getTypeOfSymbol(symbol)]));
}

test.each(entries)('$entry by $kind has the values that it declares', async (entry) => {
  const real = entry.kind === 'import' ? await import(entry.code) : require(entry.code);
  expect(Object.keys(real).sort()).toEqual([...declaredValues(entry.types).keys()].sort());
});

const shape = { dimension: 2, size: 3, maxGenerations: 1 };
const frame = o.simplexFrame(2);
/** For the classes that need any. */
const ARGUMENTS = {
  CmaEs: [shape],
  DiscretePhases: [{ count: 4 }],
  GeneticAlgorithm: [shape],
  IndexedPairEnergy: [{ weight: (x) => x }],
  OrthoframeError: ['NOT_FOUND', 'No.'],
  PairEnergy: [{ weight: (x) => x }],
  ParametrizedVectors: [{ parameters: 1, vector: ([t]) => [1, t] }],
  PFrameEnergy: [{ p: 2 }],
  ProductStates: [{ dimensions: [2] }],
  ResizeMutation: [{ frame }],
  SmoothCoherenceEnergy: [{ p: 2 }],
  SparsePattern: [{ mask: [[1]] }],
  SumEnergy: [[{ energy: new o.RieszEnergy() }]],
  VectorEnergy: [{ value: () => 0 }],
};

const classes = [...declaredValues(entries[0].types)].filter(
  ([name, type]) => name !== 'Frame' && type.getConstructSignatures().length > 0,
);

test.each(classes)('%s takes no name from a subclass but its public ones', (name, type) => {
  const declared = checker.getPropertiesOfType(type.getConstructSignatures()[0].getReturnType());
  const open = declared.filter(
    ({ valueDeclaration }) =>
      !(
        ts.getCombinedModifierFlags(valueDeclaration) &
        ts.ModifierFlags.NonPublicAccessibilityModifier
      ),
  );
  const instance = new o[name](...(ARGUMENTS[name] ?? []));
  instance.run?.();
  const names = [];
  for (let part = instance; part !== Object.prototype; part = Object.getPrototypeOf(part)) {
    names.push(...Object.getOwnPropertyNames(part));
  }
  // The library calls `toJSON` only on its own classes, never on a subclass.
  const known = new Set([
    ...open.map((member) => member.name),
    'constructor',
    'toString',
    'toJSON',
  ]);
  expect(names.filter((member) => !known.has(member))).toEqual([]);
});
