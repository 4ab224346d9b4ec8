import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Frame, referenceStates } from 'orthoframe';
import { measurementCircuit, toQasm } from 'orthoframe/quantum';
import { expect, test } from 'vitest';
import { commandLine, scratch } from '../support/cli.js';
import { bits } from '../support/frames.js';

const folder = scratch();
const cli = commandLine(folder);

test('the command gives the states of referenceStates, from qubits and labels too', () => {
  const states = bits(referenceStates({ dimension: 8, classes: 10 }));
  expect(bits(Frame.fromJSON(cli.json('states -d 8 -n 10').frame))).toEqual(states);
  const { frame, labels } = cli.json('states --qubits 3 --labels 0,1,2,3,4,5,6,7,8,9 --workers 1');
  expect(bits(Frame.fromJSON(frame))).toEqual(states);
  expect(labels.join('')).toBe('0123456789');
});

test('--measurement adds the one circuit, and a stale one is named', () => {
  cli.text('states --qubits 1 --labels a,b;c,d --qasm one --measurement --qubit-order big-endian');
  expect(readdirSync(join(folder, 'one'))).toHaveLength(4);
  const circuit = measurementCircuit(referenceStates({ qubits: 1, classes: 3 }), {
    qubitOrder: 'big-endian',
  });
  const written = readFileSync(join(folder, 'one/measurement.qasm'), 'utf8');
  expect(written.replace(/^\/\/ .*\(a, b\\u003bc, d\).*\n/m, '')).toBe(
    toQasm(circuit, { measure: true }),
  );
  expect(cli.attempt('states --qubits 1 --labels a,b;c,d --qasm one --seed 1').stderr).toMatch(
    /earlier run: measurement.qasm/,
  );
});

test.each([
  ['--qubits 2 -d 3 -n 5', /2 qubits have the dimension 4/],
  ['-d 2 -n 4 --labels a,b', /2 names for 4 states/],
  ['-d 2 --labels a,b,', /empty name/],
  ['-d 2 -n 3 --measurement', /need --qasm/],
  ['--qubits 10 -n 2000 --qasm vast --measurement', /limit of 16/],
])('states %s is refused before the search', (flags, message) => {
  expect(cli.attempt(`states ${flags}`).stderr).toMatch(message);
  expect(existsSync(join(folder, 'vast'))).toBe(false);
});
