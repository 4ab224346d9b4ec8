// What a release offered keeps working. Nothing in a release's folder is ever edited.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { commandLine, ROOT, scratch } from '../support/cli.js';
import { testCodeBlocks } from '../support/manual.js';
import { startRedis } from '../support/redis.js';

const cli = commandLine(scratch());
const redis = startRedis();

describe.each(['0.1.0', '0.2.0', '0.3.0'])('%s', (release) => {
  const { exports, types, flags } = JSON.parse(
    readFileSync(join(ROOT, 'test/release', release, 'surface.json'), 'utf8'),
  );

  describe('its manual and its types', () => {
    const project = testCodeBlocks([`test/release/${release}/manual.md`], redis);
    const imports = Object.entries(types).map(
      ([entry, names]) => `export type { ${names} } from '${entry}';`,
    );
    beforeAll(() => writeFileSync(join(project, 'types.ts'), imports.join('\n')));
  });

  test.each(Object.entries(exports))('%s still has its exports', async (entry, names) => {
    const module = await import(join(ROOT, entry.replace('orthoframe', 'dist'), 'index.js'));
    expect(Object.keys(module)).toEqual(expect.arrayContaining(names));
  });

  test.each(Object.entries(flags))('%s still has its flags', (command, names) => {
    expect(cli.text(`${command} --help`).split(/[\s,]+/)).toEqual(expect.arrayContaining(names));
  });
});
