import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/cli/main.js');

export const tool = (name) => join(ROOT, 'node_modules/.bin', name);
export const fixture = (name) => join(ROOT, 'test/fixtures', name);

/** A folder that is removed after the file's tests. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'orthoframe-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function run(command, args, options = {}) {
  const result = spawnSync(command, args, {
    encoding: 'utf8',
    timeout: 220_000,
    maxBuffer: 1 << 28,
    ...options,
  });
  expect(result.status, `${command} ${args.join(' ')}\n${result.stdout}\n${result.stderr}`).toBe(0);
  return result.stdout;
}

/** The built command line, run in a folder. */
export function commandLine(cwd, nodeFlags = []) {
  const argv = (line) => [...nodeFlags, MAIN, ...line.split(' ')];
  return {
    attempt: (line, input?) =>
      spawnSync(process.execPath, argv(line), { cwd, input, encoding: 'utf8', timeout: 50_000 }),
    text: (line) => run(process.execPath, argv(line), { cwd }),
    json: (line) => JSON.parse(run(process.execPath, argv(`${line} --json`), { cwd })),
    start(line) {
      const child = spawn(process.execPath, argv(line), {
        cwd,
        timeout: 200_000,
        killSignal: 'SIGKILL',
      });
      const output = { stdout: '', stderr: '' };
      child.stdout.on('data', (data) => (output.stdout += data));
      child.stderr.on('data', (data) => (output.stderr += data));
      return {
        child,
        output,
        ended: new Promise((resolve) =>
          child.on('close', (status) => resolve({ status, ...output })),
        ),
      };
    },
  };
}

export async function until(condition) {
  for (let waited = 0; !(await condition()); waited += 10) {
    if (waited > 50_000) throw new Error(`Still waiting for ${condition}`);
    await sleep(10);
  }
}
