import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../support/browser.js';
import { ROOT } from '../support/cli.js';

let script, inNode;

/** Runs the script, which leaves a promise in `results`. */
function runIn(command, before = '') {
  const input = `${before}\n${script}\nresults.then((all) => console.log(JSON.stringify(all)));`;
  return JSON.parse(execFileSync(command, ['-'], { input, encoding: 'utf8' }));
}

beforeAll(() => {
  const stdin = {
    contents: `import { runAll } from './searches.js'; globalThis.results = runAll();`,
    resolveDir: join(ROOT, 'test/engines'),
  };
  // With no tsconfig, the package's name stands for its build.
  script = buildSync({ stdin, bundle: true, write: false, tsconfigRaw: {} }).outputFiles[0].text;
  // A dependency, which the linter does not read, must not call these either.
  const inexact = `for (const name of Object.getOwnPropertyNames(Math)) {
    if (/^(exp|log|pow|cbrt|hypot|a?(sin|cos|tan))/.test(name)) {
      Math[name] = () => { throw new Error('Math.' + name + ' was called.'); };
    }
  }`;
  inNode = runIn(process.execPath, inexact);
  expect(inNode.backend).toBe('simd');
});

test('Chromium gives the bits of Node', async () => {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: script });
    expect(await page.evaluate('results')).toEqual(inNode);
  } finally {
    await browser.close();
  }
});

test('Bun gives the bits of Node', () => {
  expect(runIn(process.env.BUN ?? 'bun')).toEqual(inNode);
});
