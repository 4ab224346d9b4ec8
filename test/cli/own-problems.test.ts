import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { commandLine, fixture, ROOT, scratch } from '../support/cli.js';

const folder = scratch();
const cli = commandLine(folder);
const write = (name, text) => writeFileSync(join(folder, name), text);
const read = (name) => readFileSync(join(folder, name), 'utf8');
const BUDGET = '--seed 1 --generations 2 --workers 1';

test('restrictions come from flags and files', () => {
  write('basis.csv', '1,0\n0,1\n');
  write('weights.csv', '0,1,2\n1,0,2\n2,2,0\n');
  write('mask.txt', '1 0\n1 1\n0 1\n');
  expect(cli.json(`pack -d 2 -n 3 --fixed basis.csv ${BUDGET}`)).toMatchObject({
    provedOptimal: true,
    coherence: expect.closeTo(Math.SQRT1_2, 10),
  });
  expect(cli.json(`pack -d 2 -n 3 --constraint sparse:mask.txt ${BUDGET}`).coherence).toBeCloseTo(
    Math.SQRT1_2,
    10,
  );
  // Two lines at cos θ to the third have the overlap 1 − 2cos²θ.
  expect(cli.json(`pack -d 2 -n 3 --pair-weights weights.csv ${BUDGET}`).objective).toBeCloseTo(
    Math.sqrt(3) - 1,
    10,
  );
  expect(cli.json(`pack -d 4 -n 6 --constraint product ${BUDGET}`).coherence).toBeCloseTo(
    Math.sqrt(3 / 28),
    9,
  );
  expect(cli.json(`solve -d 3 -n 4 --geometry points ${BUDGET}`).maxCosine).toBeCloseTo(-1 / 3, 12);
});

test('an energy comes from a module, and its warning goes to stderr', () => {
  write(
    'energy.mjs',
    `import { PairEnergy } from '${pathToFileURL(join(ROOT, 'dist/index.js'))}';
    export default new PairEnergy({ weight: (x) => (x - 0.5) ** 2, derivative: (x) => x - 0.5 });`,
  );
  const { stdout, stderr } = cli.attempt(
    'solve -d 3 -n 3 --energy ./energy.mjs --generations 2 --workers 2 --json',
  );
  expect([JSON.parse(stdout).energy < 1e-10, stderr]).toEqual([
    true,
    expect.stringContaining('warning: The derivative'),
  ]);
});

test('points and subspaces are packed, saved, resumed, analysed, drawn and swept', () => {
  cli.text(`pack -d 3 -n 12 --geometry points -o code.xyz ${BUDGET}`);
  expect(cli.json('analyze code.xyz --geometry points').contacts).toBe(30);
  expect(cli.text('plot code.xyz --geometry points --view overlaps,gram,bloch')).toContain(
    'cosines, up to 0.447214',
  );
  expect(cli.json('thomson --start code.xyz --generations 0 -o charges.xyz').energy).toBeCloseTo(
    49.165253058,
    8,
  );
  expect(read('charges.xyz')).toMatch(/^12\n.*\nX /);
  cli.text(`pack -d 4 -n 6 --rank 2 --field real --checkpoint planes.json ${BUDGET}`);
  cli.text('pack --checkpoint planes.json --resume --generations 2 -o planes.mat');
  cli.text('convert planes.mat planes.npy --real');
  expect(cli.json('analyze planes.npy')).toMatchObject({
    rank: 2,
    field: 'real',
    equidistant: true,
    squaredChordal: expect.closeTo(1.2, 10),
  });
  expect(cli.text('plot planes.npy --view overlaps,gram')).toContain('6 subspaces of rank 2');
  expect(
    cli.json(`sweep -d 4 -n 5..6 --rank 2 --field real -o planes ${BUDGET}`).entries[1]
      .squaredChordal,
  ).toBeCloseTo(1.2, 10);
  expect(cli.json('analyze planes/4x6-rank2-real.json').squaredChordal).toBeCloseTo(1.2, 10);
  expect(
    cli.json(`sweep -d 3 -n 6 --geometry points -o points ${BUDGET}`).entries[0].provedOptimal,
  ).toBe(true);
  expect(cli.json('bounds -d 8 -n 240 --geometry points')).toMatchObject({
    name: 'delsarte',
    value: expect.closeTo(0.5, 10),
  });
});

test('a merge finds out that its shards are real', () => {
  cli.text(`sweep -d 3 -n 5..6 --field real -o shard ${BUDGET}`);
  expect(cli.json('sweep --merge shard -o merged')).toMatchObject({
    field: 'real',
    entries: { length: 2 },
  });
  expect(cli.attempt('sweep --merge shard --field complex -o other').status).toBe(2);
});

test('circuits are written from a search and from a file, and labels stay text', () => {
  cli.text('states -d 4 -n 2 --qasm circuits --labels ../up,a;b -o states.json');
  expect(readdirSync(join(folder, 'circuits'))).toEqual(['state-0-_up.qasm', 'state-1-a_b.qasm']);
  cli.text('states states.json --qasm again --qasm-version 3 --inverse');
  expect(read('again/inverse-1.qasm')).toMatch(/^OPENQASM 3.0;[^]*measure/);
});

test('- is standard output, csv is a format, and unsaved vectors get a hint', () => {
  expect(cli.text(`pack -d 2 -n 3 --field real --out - --format csv ${BUDGET}`)).toMatch(
    /^(-?[\d.e-]+,-?[\d.e-]+\n){3}$/,
  );
  expect([existsSync(join(folder, '-')), cli.text(`pack -d 2 -n 3 ${BUDGET}`)]).toEqual([
    false,
    expect.stringContaining('--out'),
  ]);
  expect(cli.attempt(`convert ${fixture('cases/partial-dft.npy')}`)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('--vectors'),
  });
});

test('a formula comes from a module, for every command that takes an energy', () => {
  write(
    'formula.mjs',
    `import { FormulaEnergy } from '${pathToFileURL(join(ROOT, 'dist/formula/index.js'))}';
    export default new FormulaEnergy((F) => F.gram().pairs().abs().max());`,
  );
  for (const command of ['minimize --workers 2', 'solve --workers 1', 'states --workers 1']) {
    const { energy } = cli.json(
      `${command} -d 2 -n 5 --energy ./formula.mjs --seed 1 --generations 1`,
    );
    expect(energy).toBeCloseTo(Math.SQRT1_2, 7);
  }
});

test('minimize resumes with a built-in energy and roots of unity', () => {
  const first = `minimize -d 4 -n 16 --energy p-frame --exponent 2 --constraint phases:4 ${BUDGET}`;
  // Four unbiased bases have 96 pairs at overlap 1/2.
  expect(cli.json(`${first} --checkpoint minimum.json`).energy).toBeCloseTo(6, 12);
  const resumed = cli.json(
    'minimize --checkpoint minimum.json --resume --generations 3 --workers 1',
  );
  expect(resumed).toMatchObject({ energy: expect.closeTo(6, 12), generations: 3 });
  expect(
    cli.json(`pack -d 12 -n 24 --geometry points --constraint phases:2 ${BUDGET}`),
  ).toMatchObject({
    provedOptimal: true,
    construction: 'hadamard 12x24',
  });
  expect(cli.attempt('pack -d 4 -n 8 --constraint phases').stderr).toMatch(/phases:4/);
});
