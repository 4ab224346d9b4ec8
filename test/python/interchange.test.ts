import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFrame, writeFrame } from 'orthoframe/io';
import { expect, test } from 'vitest';
import { run, scratch } from '../support/cli.js';
import { bits, random } from '../support/frames.js';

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
