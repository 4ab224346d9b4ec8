import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { recognizeSicPovm } from 'orthoframe';
import { readFrame } from 'orthoframe/io';
import { createServer } from 'vite';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { launchChromium, LOOPBACK } from '../support/browser.js';
import { fixture, ROOT } from '../support/cli.js';

let server, browser, page, errors;
const textOf = (selector) => expect.poll(() => page.textContent(selector), { timeout: 60_000 });

async function start(dimension, size, energy) {
  await page.getByLabel('Dimension').fill(String(dimension));
  await page.getByLabel('Vectors n').fill(String(size));
  await page.getByLabel('Seed').fill('1');
  await page.selectOption('#energy', energy);
  await page.getByRole('button', { name: 'Start' }).click();
}

beforeAll(async () => {
  server = await (
    await createServer({ root: join(ROOT, 'docs/playground'), server: LOOPBACK, logLevel: 'error' })
  ).listen();
  browser = await launchChromium();
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

beforeEach(async () => {
  errors = [];
  page = await browser.newPage();
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForSelector('#plots svg');
});
afterEach(async () => {
  await page.close();
  expect(errors).toEqual([]);
});

test('finds the tetrahedron on the Bloch sphere, and downloads it', async () => {
  await start(2, 4, 'riesz');
  await textOf('#status').toMatch(/^Finished.*coherence 0\.57735027/);
  await textOf('#plots').toMatch(/SIC-POVM.*\|0⟩/);
  await page.selectOption('#format', 'npy');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Download' }).click(),
  ]);
  expect(download.suggestedFilename()).toBe('2x4_orthoframe.npy');
  expect(recognizeSicPovm(readFrame(readFileSync(await download.path()))).matches).toBe(true);
});

test('packs points, shows the descent, and downloads circuits', async () => {
  await page.selectOption('#geometry', 'points');
  await page.selectOption('#constraint', 'fixed');
  await start(3, 9, 'coherence');
  await textOf('#status').toMatch(/^Searching: largest cosine 0\./);
  await page.waitForTimeout(500);
  await page.getByRole('button', { name: 'Stop' }).click();
  await textOf('#plots').toMatch(/n = 9 points.*first descent/);
  await page.selectOption('#format', 'qasm3');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Download' }).click(),
  ]);
  const files = unzipSync(readFileSync(await download.path()));
  expect([Object.keys(files).length, strFromU8(files['state-8.qasm'])]).toEqual([
    9,
    expect.stringMatching(/^OPENQASM 3.0;[^]*qubit\[2\] q;\nu3/),
  ]);
});

test.each([
  ['measurement', 3, 9, '1\\.20284'],
  ['sensing', 3, 5, '0\\.'],
  ['noise', 4, 7, '0\\.14448'],
])('minimises the formula %s', async (name, dimension, size, energy) => {
  await start(dimension, size, name);
  await textOf('#status').toMatch(new RegExp(`^Searching.*energy ${energy}`));
  await page.getByRole('button', { name: 'Stop' }).click();
  await textOf('#status').toMatch(/^Stopped/);
});

test('finds a binary code', async () => {
  await page.selectOption('#geometry', 'points');
  await page.selectOption('#constraint', 'phases-2');
  await start(12, 24, 'coherence');
  await textOf('#status').toMatch(/^Proved optimal.*largest cosine -?0\.00000000/);
});

test('says why a constraint cannot be met', async () => {
  await page.selectOption('#constraint', 'product');
  await start(3, 9, 'coherence');
  await textOf('#error').toContain('multiply to 4, not 3');
});

test('keeps painting and taking input during a long search, and stops', async () => {
  await start(6, 46, 'coherence');
  await textOf('#status').toMatch(/^Searching: coherence 0\.4/);
  await page.evaluate(async () => {
    for (let k = 0; k < 20; k++) await new Promise(requestAnimationFrame);
  });
  await page.getByRole('button', { name: 'Stop' }).click();
  await textOf('#status').toMatch(/^Stopped.*coherence 0\.4/);
});

test('opens a file, and explains a bad one as text', async () => {
  await page.setInputFiles('#open', fixture('compressed.mat'));
  await textOf('#plots').toContain('d = 2, n = 3');
  await page.setInputFiles('#open', {
    name: '<img src=x>.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from('0.6,0.8\n-0.8,0.6'),
  });
  await textOf('#error').toMatch(/^<img src=x>.csv: .*rows/);
  await page.selectOption('#vectors', 'rows');
  await textOf('#plots').toContain('orthonormal basis');
  expect(await page.locator('img').count()).toBe(0);
});

test('fits a phone', async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
