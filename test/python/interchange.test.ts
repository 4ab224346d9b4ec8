import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFrame, readSubspaces, writeFrame, writeSubspaces } from 'orthoframe/io';
import { expect, test } from 'vitest';
import { fixture, run, scratch } from '../support/cli.js';
import { bits, random } from '../support/frames.js';
import { expectLines } from '../support/reading.js';

const folder = scratch();
const python = (code) =>
  run(
    process.env.PYTHON ?? 'python3',
    ['-c', `import json, numpy as np, scipy.io as sio\n${code}`],
    { cwd: folder },
  );

test.each([
  [4, 9],
  [3, 3],
])('NumPy and SciPy read every bit that we write at %i×%i', (dimension, size) => {
  const frame = random(dimension, size);
  for (const format of ['npy', 'mat', 'delimited', 'sloanes']) {
    writeFileSync(join(folder, `ours.${format}`), writeFrame(frame, format));
  }
  const read = python(`
re, im = np.loadtxt('ours.sloanes').reshape(2, ${size}, ${dimension})
arrays = [np.load('ours.npy'), sio.loadmat('ours.mat')['vectors'], np.loadtxt('ours.delimited', dtype=complex, delimiter=','), re + 1j * im]
print(json.dumps([np.stack([a.real, a.imag], axis=-1).tolist() for a in arrays]))`);
  expect(JSON.parse(read)).toEqual(Array(4).fill(frame.toArrays()));
});

test('we read every bit that they write', () => {
  const frame = random(4, 9);
  python(`
a = np.array(${JSON.stringify(frame.toArrays())}).view(complex)[..., 0]
np.save('a.npy', a); np.save('b.npy', a.T); np.savetxt('c.txt', a, header='mine'); np.savetxt('d.txt', a.T, delimiter=',')
sio.savemat('e.mat', {'F': a.T, 'mu': 0.5, 'note': 'hello'}, do_compression=True); sio.savemat('f.mat', {'F': a})
np.set_printoptions(precision=20); open('g.txt', 'w').write(str(a)); open('h.txt', 'w').write(repr(a))`);
  for (const name of ['a.npy', 'b.npy', 'c.txt', 'd.txt', 'e.mat', 'f.mat', 'g.txt', 'h.txt']) {
    expect(bits(readFrame(readFileSync(join(folder, name)))), name).toEqual(bits(frame));
  }
});

test('frames are found in structs, cells, sparse arrays and archives', () => {
  const frame = random(3, 7);
  python(`
import scipy.sparse as sp
a = np.array(${JSON.stringify(frame.toArrays())}).view(complex)[..., 0]
cells = np.empty(7, object); cells[:] = [v[:, None] for v in a]
sio.savemat('a.mat', {'out': {'best': {'F': a.T}, 'mu': 0.5}, 'n': 7}, do_compression=True)
sio.savemat('b.mat', {'C': cells, 'n': 7}); sio.savemat('c.mat', {'S': sp.csc_matrix(a.T), 'n': 7})
np.savez('d.npz', F=a, mu=0.5, note='hello'); np.savez_compressed('e.npz', a.T, np.arange(3))
sio.savemat('old.mat', {'F': a}, format='4')`);
  for (const name of ['a.mat', 'b.mat', 'c.mat', 'd.npz', 'e.npz']) {
    expect(bits(readFrame(readFileSync(join(folder, name)))), name).toEqual(bits(frame));
  }
  expect(() => readFrame(readFileSync(join(folder, 'old.mat')))).toThrow('version 4');
});

test('every finite half float has its value', () => {
  python(`
h = np.arange(65536, dtype='u2').view('f2'); h = h[np.isfinite(h)]
np.save('half.npy', h); np.save('double.npy', h.astype(float))`);
  const [half, double] = ['half', 'double'].map((name) =>
    readFrame(readFileSync(join(folder, `${name}.npy`))),
  );
  expect(bits(half)).toEqual(bits(double));
});

test('projectors and named vectors give the lines that they were made from', () => {
  const frame = random(4, 4);
  python(`
a = np.array(${JSON.stringify(frame.toArrays())}).view(complex)[..., 0]
p = np.einsum('ni,nj->nij', a, a.conj()) / 2
cells = np.empty(4, object); cells[:] = list(p)
np.save('p.npy', p); np.save('f.npy', np.asfortranarray(p)); np.savez('p.npz', *p); np.savez('v.npz', *a)
sio.savemat('p.mat', {'E': p.transpose(1, 2, 0)}); sio.savemat('c.mat', {'E': cells})
open('p.txt', 'w').write(str(p)); open('r.txt', 'w').write(repr(p))`);
  for (const name of ['p.npy', 'f.npy', 'p.npz', 'v.npz', 'p.mat', 'c.mat', 'p.txt', 'r.txt']) {
    expectLines(readFileSync(join(folder, name)), frame, { name });
  }
});

test('NumPy finds every bit of our safetensors where the header says', () => {
  const frame = random(4, 9);
  writeFileSync(join(folder, 'ours.safetensors'), writeFrame(frame, 'safetensors'));
  const read = python(`
b = open('ours.safetensors', 'rb').read(); n = int.from_bytes(b[:8], 'little')
t = json.loads(b[8:8 + n])['vectors']
print(json.dumps(np.frombuffer(b[8 + n:][slice(*t['data_offsets'])], '<f8').reshape(t['shape']).tolist()))`);
  expect(JSON.parse(read)).toEqual(frame.toArrays());
});

test('they read our subspaces, columns and real arrays', () => {
  const planes = readSubspaces(readFileSync(fixture('subspaces-v1.json')));
  for (const format of ['npy', 'mat']) {
    writeFileSync(join(folder, `planes.${format}`), writeSubspaces(planes, format));
  }
  writeFileSync(
    join(folder, 'real.npz'),
    writeFrame(random(3, 7, 1, 'real'), 'npz', { vectors: 'columns', field: 'real' }),
  );
  expect(
    python(`
a, b, c = np.load('planes.npy'), sio.loadmat('planes.mat')['Cbest'], np.load('real.npz')['vectors']
print(a.shape, (a == b.transpose(2, 0, 1)).all(), np.allclose(a[0].conj().T @ a[0], np.eye(2)), c.shape, c.dtype)`),
  ).toBe('(5, 4, 2) True True (3, 7) float64\n');
});
